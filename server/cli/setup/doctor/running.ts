import type { Display } from '../../../client/index.js';
import { keypadSubject } from '../wired.js';
import type { Finding } from './finding.js';

function statusOf(subject: string, { status, error }: Pick<Display, 'status' | 'error'>): Finding {
  return error
    ? { level: 'problem', subject, message: `It is offline. ${error.message}`, cure: error.cure }
    : { level: status === 'online' ? 'ok' : 'warning', subject, message: `It is ${status}.` };
}

/** What a running daemon says of a display and its keypads. */
export function findingsOf(display: Display): Finding[] {
  const { id, bus, address, driver, warnings } = display;
  // A daemon of the first release lists no keypads.
  const { keypads = [] } = display as Partial<Display>;
  return [
    statusOf(id, display),
    ...warnings.map((message): Finding => ({ level: 'warning', subject: id, message })),
    ...keypads.flatMap((keypad, index) => {
      // The board's own keypad shares its status. A gpio keypad beside a gpio display does not.
      const isOwn =
        keypad.driver === driver && keypad.bus === bus && keypad.address === address && driver !== 'gpio';
      return isOwn ? [] : statusOf(keypadSubject(id, index, keypads.length), keypad);
    }),
  ];
}
