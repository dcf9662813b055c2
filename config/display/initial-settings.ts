import { Type } from '@sinclair/typebox';
import type { Board, Capabilities } from '../../drivers/board.js';
import type { InitialSettings } from '../../server/display/config.js';
import type { Setting } from '../setting.js';

const UNTIL_CHANGED = 'until a client changes it.';

export const initialSettings = {
  backlight: Type.Optional(Type.Boolean({ description: `Whether the backlight is on, ${UNTIL_CHANGED}` })),
  contrast: Type.Optional(
    Type.Integer({
      minimum: 0,
      maximum: 63,
      description: `The contrast, on a board that can set it, ${UNTIL_CHANGED}`,
    }),
  ),
  brightness: Type.Optional(
    Type.Integer({
      minimum: 0,
      maximum: 100,
      description: `The brightness, on a board that can dim, ${UNTIL_CHANGED}`,
    }),
  ),
};

/** Gives only those that are set. */
export function readInitial(
  given: InitialSettings,
  board: Board,
  has: Capabilities,
  display: Setting,
): InitialSettings {
  const names = (['backlight', 'contrast', 'brightness'] as const).filter(
    (name) => given[name] !== undefined,
  );
  for (const name of names.filter((one) => !has[one]))
    display.child(name).fail(`this ${board.name} has no ${name} control. Remove the setting.`);
  return Object.fromEntries(names.map((name) => [name, given[name]]));
}
