import type { DialogKey } from '../screens/prompts/dialog.js';

export interface Press {
  /** A keyboard's digit, which text takes as it is. */
  literal?: boolean;
  /** The name from the key map, or the code in hex. */
  key: string;
  code: number;
  /** What it means to a prompt. */
  meaning: DialogKey | undefined;
  /** The earliest that it can have been pressed. It may have waited in the board until a poll found it. */
  notBeforeMs: number;
}

/** Hears the repeats and the release of one press, so that they go wherever the press went. */
export type FollowUp = (action: 'repeat' | 'release') => void;

/** One step on a key's way. It takes a press, or hands it to the next. */
export interface KeyHandler {
  press(press: Press): FollowUp | undefined;
  /** A press may have been lost at this point in the stream of keys. */
  lost(): void;
}
