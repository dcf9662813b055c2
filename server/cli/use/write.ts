import type { Receipt } from '../../client/index.js';
import { target } from '../connect.js';
import { Failure } from '../failure.js';
import { print, say } from '../output.js';
import { follow } from './follow.js';
import { readInput } from './input.js';
import type { ChangeOptions, NotifyOptions, TextOptions, WriteOptions } from './write-options.js';

export async function write(words: string[], options: WriteOptions): Promise<void> {
  const { row, col, align, overflow, wait } = options;
  if (options.follow) {
    if (!meansInput(words)) throw new Failure('usage', '--follow reads standard input. Leave the text out.');
    return follow(await target(options), options);
  }
  const text = await textOf(words, options);
  const { client, display } = await target(options);
  const layout = { align, overflow, wait };
  if (col !== undefined) acknowledge(await client.call('write', { display, row, col, text, wait }), options);
  else if (row !== undefined) acknowledge(await client.line(display, row, text, layout), options);
  else acknowledge(await client.text(display, contentOf(text, options), layout), options);
}

export async function notify(words: string[], options: NotifyOptions): Promise<void> {
  const { align, overflow, wait, ttl, priority, flash } = options;
  const content = contentOf(await textOf(words, options), options);
  const { client, display } = await target(options);
  acknowledge(
    await client.notify(display, content, { align, overflow, wait, ttlMs: ttl, priority, flash }),
    options,
  );
}

export async function clear(options: ChangeOptions): Promise<void> {
  const { client, display } = await target(options);
  acknowledge(await client.clear(display, { wait: options.wait }), options);
}

/** Silent when all is well. */
export function acknowledge(receipt: Receipt, options: ChangeOptions): void {
  print(options, receipt);
  if (options.json) return;
  say(...receipt.warnings);
  if (receipt.status === 'offline') say('The display is offline, and will show this when it returns.');
  else if (!receipt.visible) say('Another screen covers this for now.');
}

function meansInput(words: string[]): boolean {
  return words.length === 0 || (words.length === 1 && words[0] === '-');
}

async function textOf(words: string[], { lines }: TextOptions): Promise<string> {
  if (words.length === 0 && process.stdin.isTTY) {
    throw new Failure('usage', 'There is no text. Give it as arguments, or pipe it in.');
  }
  return meansInput(words) ? (await readInput()).replace(/[\r\n]+$/, '') : words.join(lines ? '\n' : ' ');
}

function contentOf(text: string, { lines }: TextOptions): string | string[] {
  return lines ? text.split(/\r\n?|\n/) : text;
}
