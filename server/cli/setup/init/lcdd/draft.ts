import { Failure } from '../../../failure.js';
import type { Section } from './section.js';

/** What the command line says over the file. */
export interface Overrides {
  bus?: string;
  address?: string;
  size?: string;
}

/** A keypad as LCDd knew it. */
export interface KeypadDraft {
  /** Its entry in `keypad`, but for the map. */
  settings: Record<string, unknown>;
  /** The string that LCDd gave for each of our key codes. */
  strings: Map<number, string>;
}

/** What a driver's section comes to. */
export interface Draft {
  /** The display's settings. */
  display: { driver: string; bus: string; size: string } & Record<string, unknown>;
  keypad?: KeypadDraft | undefined;
  /** What clients send, if the character map says so. */
  encoding?: string | undefined;
}

/** `notes` takes what was guessed. */
export type DriverReader = (section: Section, given: Overrides, notes: string[]) => Draft;

export function sizeOf(section: Section, given: Overrides): string {
  const size = section.text('Size');
  if (given.size !== undefined) section.leave('Size', '--size replaces it.');
  return (given.size ?? size ?? '20x4').toLowerCase();
}

export function cannotImport(message: string): Failure {
  return new Failure('failed', `${message} Nothing was written.`);
}
