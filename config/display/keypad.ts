import { Type, type Static } from '@sinclair/typebox';
import type { Board, Capabilities } from '../../drivers/board.js';
import { fields } from '../../drivers/schema.js';
import type { KeypadConfig } from '../../server/display/config.js';
import { listOf } from '../../server/validation/wording.js';
import type { Setting } from '../setting.js';
import { tidy } from '../tidy.js';
import { byCode, codeTable } from './code-table.js';

const keyName = Type.String({ minLength: 1, maxLength: 32 });

const settings = fields({
  pollMs: Type.Integer({ minimum: 1, maximum: 10_000, default: 20, description: 'Between looks for keys.' }),
  map: Type.Optional(codeTable(keyName, 'Name each key by its code, from 0 to 255, such as 0xEE: "1".')),
  repeatDelayMs: Type.Integer({
    minimum: 1,
    maximum: 3_600_000,
    default: 500,
    description: 'Until a held key repeats.',
  }),
  repeatMs: Type.Integer({ minimum: 1, maximum: 3_600_000, default: 100, description: 'Between repeats.' }),
  accept: Type.String({ ...keyName, default: '#', description: 'The key that confirms a prompt.' }),
  cancel: Type.String({ ...keyName, default: '*', description: 'The key that cancels a prompt.' }),
});

export const keypadSchema = Type.Union([Type.Boolean(), settings], {
  description: 'On by default where the board has one; false turns it off.',
});

export function readKeypads(
  board: Board,
  { keypad, heldKeys }: Capabilities,
  setting: Setting,
  given: Static<typeof keypadSchema> = keypad,
): KeypadConfig[] {
  if (given && !keypad) setting.fail(`this ${board.name} has no keypad to read. Remove the setting.`);
  return given ? [{ ...keypadOf(given, board.keyMap, setting), heldKeys }] : [];
}

function keypadOf(
  given: true | Static<typeof settings>,
  boardMap: KeypadConfig['map'] | undefined,
  setting: Setting,
): Omit<KeypadConfig, 'heldKeys'> {
  const { map = {}, ...rest } = given === true ? (tidy(settings, {}) as Static<typeof settings>) : given;
  if (rest.accept === rest.cancel) {
    setting.fail('accept and cancel are the same key. Name a different key for each.');
  }
  const names = { ...boardMap, ...Object.fromEntries(byCode(map, setting.child('map'))) };
  // The defaults may be missing: a five-button pad has Select and Left for them.
  for (const role of ['accept', 'cancel'] as const) {
    if (!setting.child(role).given || Object.values(names).includes(rest[role])) continue;
    setting.child(role).fail(`this keypad has no such key. Use ${listOf(Object.values(names), 'or')}.`);
  }
  return { ...rest, map: names };
}
