import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { monotonicMs } from '../../stand-in/monotonic.js';
import { defer, patiently } from './scope.js';
import { POLL_MS } from './servers.js';
import { phases } from './stats.js';

/** For keys that can be held: down for 80 ms, and then up for a little more than the emulators' own pause. */
const FINGER = { holdMs: 80, cycleMs: 142 };
/** Long enough for a doubled key to arrive. */
const AFTERMATH_MS = 200;

export const eventsUrl = ({ url }, types: string) => `${url.replace('http', 'ws')}/v1/events?types=${types}`;

/** Gives the socket once the daemon has greeted it. */
export async function subscribe(daemon, types: string) {
  const socket = new WebSocket(eventsUrl(daemon, types));
  await patiently(once(socket, 'message'), () => 'The WebSocket got no hello.');
  return socket;
}

/**
 * Presses the keys of a display in rotation, at every phase of its poll. `heard` is called with each key's code
 * as it goes down, and the next press waits for it. Gives what it gave.
 */
export async function pressKeys(glass, count: number, heard: (code: number) => Promise<unknown>, pad?) {
  const { emulator, map = glass.emulated.board.keyMap, heldKeys } = pad ?? glass.emulated;
  const { holdMs, cycleMs = 0 } = heldKeys ? FINGER : {};
  const codes = Object.keys(map).map(Number);
  const results = [];
  let freeAtMs = 0;
  for (const [turn, pauseMs] of phases(count, POLL_MS).entries()) {
    await sleep(Math.max(0, freeAtMs - monotonicMs()) + pauseMs);
    const code = codes[turn % codes.length];
    freeAtMs = monotonicMs() + cycleMs;
    emulator.press(code, holdMs);
    results.push(await heard(code));
  }
  await sleep(AFTERMATH_MS);
  return results;
}

/** The time from each press to its WebSocket message. A key that is lost, doubled or wrong fails the run. */
export async function timeKeys(daemon, id: string, count: number) {
  const socket = await subscribe(daemon, 'key');
  defer(() => socket.terminate());
  let awaited;
  socket.on('message', (message) => {
    const atMs = monotonicMs();
    const { code, action } = JSON.parse(message);
    if (action !== 'press') return;
    if (code !== awaited?.code) throw new Error(`A key was doubled, or is not the one pressed: ${message}`);
    awaited.resolve(atMs - awaited.pressedMs);
    awaited = undefined;
  });
  const glass = daemon.glasses[id];
  const delays = await pressKeys(
    glass,
    count,
    (code) =>
      patiently(
        new Promise((resolve) => (awaited = { code, resolve, pressedMs: monotonicMs() })),
        () => `A key of the ${daemon.pad?.name ?? glass.config.driver} was lost.`,
      ),
    daemon.pad,
  );
  socket.removeAllListeners('message').close();
  return delays;
}
