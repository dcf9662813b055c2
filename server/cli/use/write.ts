import type { Receipt } from '../../client/index.js';
import { target } from '../connect.js';
import { Failure } from '../failure.js';
import { print, say } from '../output.js';
import { follow } from './follow.js';
import { readArgument, readEscapes, readInput } from './input.js';
import { putScreen } from './screens.js';
import type {
  ChangeOptions,
  ClearOptions,
  NotifyOptions,
  TextOptions,
  WriteOptions,
} from './write-options.js';

export async function write(words: string[], options: WriteOptions): Promise<void> {
  const { row, col, align, overflow, wait } = options;
  if (options.screen === undefined && (options.priority ?? options.ttl ?? options.template) !== undefined) {
    throw new Failure(
      'usage',
      '--priority, --ttl and --template are for a screen of its own. Add --screen with a name.',
    );
  }
  if (options.follow) {
    if (!meansInput(words)) throw new Failure('usage', '--follow reads standard input. Leave the text out.');
    return follow(await target(options), options);
  }
  const text = await textOf(words, options);
  const { client, display } = await target(options);
  const layout = { align, overflow, wait };
  if (options.screen !== undefined)
    acknowledge(await putScreen({ client, display }, contentOf(text, options), options), options);
  else if (col !== undefined)
    acknowledge(await client.call('write', { display, row, col, text, wait }), options);
  else if (row !== undefined) acknowledge(await client.line(display, row, text, layout), options);
  else acknowledge(await client.text(display, contentOf(text, options), layout), options);
}

export async function notify(words: string[], options: NotifyOptions): Promise<void> {
  const { align, overflow, wait, ttl, priority, flash, id } = options;
  const content = contentOf(await textOf(words, options), options);
  const { client, display } = await target(options);
  acknowledge(
    await client.notify(display, content, { align, overflow, wait, ttlMs: ttl, priority, flash, id }),
    options,
  );
}

export async function clear(options: ClearOptions): Promise<void> {
  const { client, display } = await target(options);
  const { screen: name, wait } = options;
  if (name === undefined) acknowledge(await client.clear(display, { wait }), options);
  else print(options, await client.call('deleteScreen', { display, name, wait }));
}

/** Silent when all is well. */
export function acknowledge(receipt: Receipt, options: ChangeOptions): void {
  print(options, receipt);
  if (options.json) return;
  say(...receipt.warnings);
  if (receipt.status === 'offline') say('The display is offline, and will show this when it returns.');
  else if (!receipt.visible) say('Another screen covers this for now. `lcdhub screens` says which.');
}

function meansInput(words: string[]): boolean {
  return words.length === 0 || (words.length === 1 && words[0] === '-');
}

export async function textOf(
  words: string[],
  { lines, escapes }: Pick<TextOptions, 'lines' | 'escapes'>,
): Promise<string> {
  if (words.length === 0 && process.stdin.isTTY) {
    throw new Failure('usage', 'There is no text. Give it as arguments, or pipe it in.');
  }
  const text = meansInput(words)
    ? (await readInput()).replace(/[\r\n]+$/, '')
    : words.map(readArgument).join(lines ? '\n' : ' ');
  if (escapes === false && text.includes('\\n')) say('A typed \\n is shown as it is. For a new row, add -e.');
  return escapes ? readEscapes(text) : text;
}

function contentOf(text: string, { lines }: TextOptions): string | string[] {
  return lines ? text.split(/\r\n?|\n/) : text;
}
