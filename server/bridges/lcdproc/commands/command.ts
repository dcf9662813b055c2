import type { ClientScreen } from '../client-screen.js';
import { refuse, type Client } from '../client.js';
import type { LcdprocServer } from '../server.js';

/** Gives its last line of reply, if it has one, or throws a `Refusal`. */
export type Command = (args: string[], client: Client, server: LcdprocServer) => string | undefined;

export const SUCCESS = 'success';

export function expectArguments(args: string[], least: number, most: number, usage: string): void {
  if (args.length < least || args.length > most) refuse(`Usage: ${usage}`);
}

/** LCDd's wording differs from command to command. */
export function screenOf(client: Client, id = '', word = 'Unknown'): ClientScreen {
  return client.screens.get(id) ?? refuse(`${word} screen id`);
}

export function withoutDash(option = ''): string {
  return option.replace(/^-/, '');
}
