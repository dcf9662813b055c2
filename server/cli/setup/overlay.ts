import { randomUUID } from 'node:crypto';
import type { Target } from '../connect.js';
import { say } from '../output.js';

/** If this process is killed outright, the screen goes by itself after this long. */
const TTL_MS = 15_000;
const RENEW_MS = 5000;

/** Gives `work` a screen above all others, and removes it afterwards. What lies beneath is never touched. */
export async function withOverlay<T>(
  { client, display }: Target,
  work: (show: (rows: string[]) => Promise<void>) => Promise<T>,
): Promise<T> {
  const name = `setup-${randomUUID().slice(0, 8)}`;
  let text: string | undefined;
  let renewing: Promise<unknown> = Promise.resolve();
  const put = async (): Promise<boolean> => {
    if (text === undefined) return false;
    const screen = { name, priority: 100, durationMs: 3_600_000, ttlMs: TTL_MS, backlight: true };
    const widgets = [{ type: 'text', text, overflow: 'clip' } as const];
    return (await client.call('screen', { display, ...screen, widgets, wait: true })).visible;
  };
  // A failed renewal is ignored: the next one replaces it, and a lasting fault fails the command's next step.
  const timer = setInterval(() => {
    renewing = put().catch(() => undefined);
  }, RENEW_MS);
  try {
    return await work(async (rows) => {
      await renewing;
      text = rows.join('\n');
      if (!(await put())) say('Another screen of priority 100 covers the display for now.');
    });
  } finally {
    clearInterval(timer);
    await renewing;
    await client.call('deleteScreen', { display, name, wait: true }).catch(() => undefined);
  }
}
