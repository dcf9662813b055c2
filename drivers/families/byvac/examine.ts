import { REFUSES_READS, type Doubt } from './handshake.js';
import { STRETCHING_CURE } from './pace.js';
import { withoutTopBit, type ByVacProtocol } from './protocol.js';

/** Why the board fails its test, if it does. The BV4208's table of commands leaves the test out. */
export async function examine(port: ByVacProtocol): Promise<Doubt | undefined> {
  const { pattern, problem } = await port.test();
  const [first] = pattern;
  if (first === undefined) return REFUSES_READS;
  if (!problem) return undefined;
  // A spoiled reply begins with a 1. A board without the test leaves the line as it is.
  const readable = first === withoutTopBit(first) || pattern.every((byte) => byte === first);
  const message =
    `${problem} It gets the safe delays${readable ? '' : ', and any keys are not read'}. ` +
    'If the text is right, it only lacks that command. If not, check that it is a BV4208 or a BV4218, and try ' +
    `\`timing: { margin: 10 }\`. ${STRETCHING_CURE}`;
  return { message, readable };
}
