import { InvalidArgumentError, Option, type Command } from 'commander';

export interface JsonOptions {
  json?: boolean;
}

export interface DaemonOptions extends JsonOptions {
  url?: string;
}

export interface ServiceOptions {
  config?: string;
  dryRun?: boolean;
  root?: string;
}

export interface DisplayOptions extends DaemonOptions {
  display?: string;
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
/** Node's timers overflow a little above this. */
const LONGEST_HOURS = 576;

export function examples(...lines: string[]): string {
  const commands = lines.map((line) => `  $ ${line.includes('lcdhub ') ? line : `lcdhub ${line}`}`);
  return `\nExamples:\n${commands.join('\n')}`;
}

export function withJson(command: Command): Command {
  return command.option('--json', 'print JSON');
}

export function withDaemon(command: Command): Command {
  return withJson(command.option('-u, --url <url>', 'where the daemon is (or LCDHUB_URL)'));
}

export function withDisplay(command: Command): Command {
  const help = 'the display (or LCDHUB_DISPLAY); optional if there is only one';
  return withDaemon(command.option('-d, --display <id>', help));
}

export function configOption(): Option {
  return new Option('-c, --config <file>', 'a YAML or JSON config file (or LCDHUB_CONFIG)');
}

/** Decimal, or hex after 0x. */
export function integer(text: string): number {
  if (/^(-?\d{1,15}|0x[\da-f]{1,8})$/i.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, such as 3 or 0x27.');
}

export function decimal(text: string): number {
  if (/^(-?\d{1,15}(\.\d{1,15})?|0x[\da-f]{1,8})$/i.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number, such as 3 or 21.5.');
}

export function count(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 up.');
}

/** Gives milliseconds. A bare number is seconds, as for `sleep`. */
export function duration(text: string): number {
  const [, amount, unit = 's'] = /^(\d*\.?\d+) ?(ms|s|m|h)?$/.exec(text) ?? [];
  const ms = Math.round(Number(amount) * (UNIT_MS[unit] ?? NaN));
  if (ms <= LONGEST_HOURS * 3_600_000) return ms;
  throw new InvalidArgumentError(`Give a time such as 500ms, 10s, 5m or 1h, up to ${LONGEST_HOURS}h.`);
}

/** An empty variable counts as unset. */
export function variable(name: string): string | undefined {
  const value = process.env[name]?.trim();
  return value === '' ? undefined : value;
}
