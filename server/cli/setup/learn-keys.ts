import { createInterface } from 'node:readline';
import { hex } from '../../../drivers/bytes.js';
import { interruption, target, type Target } from '../connect.js';
import { Failure } from '../failure.js';
import type { DisplayOptions } from '../options.js';
import { print, say } from '../output.js';
import { keyEvents, requireKeypad } from '../use/keys.js';
import { withOverlay } from './overlay.js';
import { interactive } from './terminal.js';

/** As they lie on a 4x4 keypad. */
const USUAL_ORDER = Array.from('123A456B789C*0#D');
const LONGEST_NAME = 32;

export async function learnKeys(given: string[], options: DisplayOptions): Promise<void> {
  const on = await target(options);
  const display = await on.client.call('getDisplay', { display: on.display });
  requireKeypad(display);
  if (given.some((name) => name === '' || name.length > LONGEST_NAME)) {
    throw new Failure('usage', `A key's name has 1 to ${LONGEST_NAME} characters.`);
  }
  const usual = [...new Set(display.capabilities.keys)].sort(
    (a, b) => USUAL_ORDER.indexOf(a) - USUAL_ORDER.indexOf(b),
  );
  const learnt = new Map<number, string>();
  try {
    await withOverlay(on, (show) => askForEach(on, given.length > 0 ? given : usual, show, learnt));
  } finally {
    // Also after Ctrl-C: the map lies over the board's own, so part of one is of use.
    if (learnt.size > 0) printMap(display.id, learnt, options);
  }
  if (learnt.size === 0) throw new Failure('failed', "No key was pressed. Check the keypad's wiring.");
}

async function askForEach(
  on: Target,
  names: string[],
  show: (rows: string[]) => Promise<void>,
  learnt: Map<number, string>,
): Promise<void> {
  const interrupted = interruption();
  const done = new AbortController();
  const left = [...names];
  let showing = Promise.resolve();
  const askNext = (): void => {
    const [name] = left;
    if (name === undefined) {
      done.abort();
      return;
    }
    showing = showing.then(async () => {
      await show([`Press ${name}`, `${names.length - left.length + 1} of ${names.length}`]);
      say(`Press ${name}`);
    });
    showing.catch(() => {
      done.abort();
    });
  };
  const skips = interactive ? createInterface({ input: process.stdin, terminal: false }) : undefined;
  const start = (): void => {
    if (skips) say('Press each key on the keypad as it is named. Enter, here, skips one that it lacks.');
    skips?.on('line', () => {
      left.shift();
      askNext();
    });
    askNext();
  };

  try {
    for await (const { action, code } of keyEvents(on, AbortSignal.any([interrupted, done.signal]), start)) {
      const [name] = left;
      if (action !== 'press' || name === undefined) continue;
      const taken = learnt.get(code);
      if (taken !== undefined) {
        say(`That key is already ${taken}. Press ${name}`);
        continue;
      }
      learnt.set(code, name);
      left.shift();
      askNext();
    }
  } finally {
    skips?.close();
    await showing;
  }
  interrupted.throwIfAborted();
}

function printMap(display: string, learnt: Map<number, string>, options: DisplayOptions): void {
  const entries = [...learnt].map(([code, name]) => [hex(code), name] as const);
  if (!options.json)
    say('', `Put this under displays.${display} in the config, then reload or restart lcdhub:`, '');
  const yaml = entries.map(([code, name]) => `        ${code}: ${JSON.stringify(name)}`);
  print(options, { keypad: { map: Object.fromEntries(entries) } }, '    keypad:', '      map:', ...yaml);
  if (!options.json && ![...learnt.values()].includes('#')) {
    say('', 'Prompts are answered with # and *. To use other keys, set keypad.accept and keypad.cancel.');
  }
}
