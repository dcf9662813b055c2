import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { Store } from '../../server/store/store.js';
import { TestClock } from '../support/clock.js';

const readEntry = (entry, damaged) => (typeof entry.text === 'string' ? entry : void damaged(['text']));

export function scratchDir() {
  const dir = mkdtempSync(join(tmpdir(), 'lcdhub-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

export const stateText = (displays) => JSON.stringify({ version: 1, displays });
export const readState = (dir) => JSON.parse(readFileSync(join(dir, 'state.json'), 'utf8')).displays;

/** A store with `show`, which changes the text of the display `hall`. */
export async function openStore(dir) {
  const clock = new TestClock();
  const warnings = [];
  const log = pino({ level: 'warn' }, { write: (line) => warnings.push(JSON.parse(line).msg) });
  const store = await Store.open({ dir, readEntry, clock, log });
  onTestFinished(() => store.close());
  return {
    ...{ store, clock, warnings },
    show(text, urgency = 'soon') {
      store.track('hall', () => ({ text }));
      store.changed(urgency);
    },
    /** Moves the clock, and waits for any save that this starts. */
    async advance(ms) {
      await clock.advance(ms);
      await store['saving'];
    },
  };
}
