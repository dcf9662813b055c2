import { target } from '../connect.js';
import { print } from '../output.js';
import type { ChangeOptions } from './write-options.js';
import { acknowledge } from './write.js';

export interface BacklightOptions extends ChangeOptions {
  color?: string;
  timeout?: number;
}

export async function backlight(state: string | undefined, options: BacklightOptions): Promise<void> {
  const { client, display } = await target(options);
  const { color, timeout, wait } = options;
  const isLit = async (): Promise<boolean> => (await client.call('getDisplay', { display })).lit;
  if (state === undefined && color === undefined && timeout === undefined) {
    const lit = await isLit();
    print(options, { lit }, lit ? 'on' : 'off');
    return;
  }
  const receipt = await client.call('settings', {
    display,
    wait,
    ...(state && { backlight: state === 'toggle' ? !(await isLit()) : state === 'on' }),
    // A shell takes a bare # for a comment.
    color: color?.replace(/^#?/, '#'),
    backlightTimeoutMs: timeout,
  });
  acknowledge(receipt, options);
}
