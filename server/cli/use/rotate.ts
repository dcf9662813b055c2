import { target } from '../connect.js';
import type { ChangeOptions } from './write-options.js';
import { acknowledge } from './write.js';

const ACTIONS = { next: { step: 1 }, previous: { step: -1 }, hold: { hold: true }, release: { hold: false } };

export type RotateAction = keyof typeof ACTIONS;

export interface RotateOptions extends ChangeOptions {
  lasting?: boolean;
}

export async function rotate(action: RotateAction, options: RotateOptions): Promise<void> {
  const { client, display } = await target(options);
  const { lasting, wait } = options;
  acknowledge(await client.call('rotate', { display, ...ACTIONS[action], lasting, wait }), options);
}
