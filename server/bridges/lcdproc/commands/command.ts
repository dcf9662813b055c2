import { refuse, type Client } from '../client.js';
import type { Sheet } from '../client-screen.js';
import type { Station } from '../server.js';

/** Gives its last line of reply, if it has one, or throws a `Refusal`. */
export type Command = (args: string[], client: Client, station: Station) => string | undefined;

export const SUCCESS = 'success';

export function expectArguments(args: string[], least: number, most: number, usage: string): void {
  if (args.length < least || args.length > most) refuse(`Usage: ${usage}`);
}

/** LCDd's wording differs from command to command. */
export function sheetOf(client: Client, id = '', word = 'Unknown'): Sheet {
  return client.screens.get(id) ?? refuse(`${word} screen id`);
}

export function withoutDash(option = ''): string {
  return option.replace(/^-/, '');
}
