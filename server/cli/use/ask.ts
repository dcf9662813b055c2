import type { InputOf } from '../../client/index.js';
import { target } from '../connect.js';
import { EXIT, Failure } from '../failure.js';
import type { DisplayOptions } from '../options.js';
import { print, say } from '../output.js';

export type PromptType = InputOf<'prompt'>['type'];

export interface AskOptions extends DisplayOptions {
  timeout?: number;
  min?: number;
  max?: number;
  decimals?: number;
  step?: number;
  value?: string;
}

/** What does not fit the type stays text, for the daemon to explain. */
function startOf(type: PromptType, value: string | undefined): string | number | boolean | undefined {
  if (type === 'number' && /^-?\d+(\.\d+)?$/.test(value ?? '')) return Number(value);
  return type === 'confirm' && /^(yes|no|true|false)$/.test(value ?? '')
    ? value === 'yes' || value === 'true'
    : value;
}

/** However this process ends, its connection closes and that cancels the prompt. */
export async function ask(
  { type, title, items }: { type: PromptType; title: string | undefined; items: string[] },
  options: AskOptions,
): Promise<void> {
  if ((type === 'menu') !== items.length > 0) {
    const cure =
      type === 'menu'
        ? "needs a title and items: ask menu 'Drink?' Tea Coffee"
        : 'takes only a title; put it in quotes';
    throw new Failure('usage', `A ${type} prompt ${cure}.`);
  }
  const { min, max, decimals, step, timeout } = options;
  const { client, display } = await target(options);
  const result = await client.ask(display, {
    type,
    title,
    timeoutMs: timeout,
    decimals,
    step,
    value: startOf(type, options.value),
    ...(type === 'menu' && { items }),
    ...(type === 'pin' || type === 'text' ? { minLength: min, maxLength: max } : { min, max }),
  });
  const { outcome, value } = result;
  if (value === undefined) {
    print(options, result);
    if (!options.json) say(outcome === 'timeout' ? 'Nobody answered in time.' : 'The prompt was cancelled.');
    process.exitCode = outcome === 'timeout' ? EXIT.timeout : EXIT.cancelled;
    return;
  }
  print(options, result, typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value));
  if (value === false) process.exitCode = EXIT.no;
}
