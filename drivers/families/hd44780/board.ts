import { Type, type TObject } from '@sinclair/typebox';
import type { BoardOn, Setup } from '../../board.js';
import type { SettingProblem } from '../../device.js';
import type { Driver, Geometry } from '../../driver.js';
import { geometryOf, hasTwoControllers, sizeProblem, type DdramLayout } from './geometry.js';

export type Hd44780Setup<Options = object, Delay extends string = string> = Setup<
  Options,
  Delay,
  DdramLayout
>;

export type Hd44780I2cBoard<
  Options extends TObject = TObject,
  Delay extends string = string,
  D extends Driver = Driver,
> = BoardOn<'i2c', Options, Delay, D, DdramLayout>;

export type Hd44780SerialBoard<Options extends TObject, Delay extends string, D extends Driver> = BoardOn<
  'serial',
  Options,
  Delay,
  D,
  DdramLayout
>;

/** Every board of the family has these settings. */
export const hd44780Options = {
  split: Type.Optional(
    Type.Boolean({ description: 'A 16x1 whose right half is a second line, as most are. Default: true.' }),
  ),
};

export const hd44780Board = {
  glyphSlots: 8,
  geometry({ cols, rows }: Geometry, { split }: { split?: boolean }): DdramLayout | SettingProblem {
    const message = sizeProblem(cols, rows);
    if (message) return { setting: 'size', message };
    const splits = cols === 16 && rows === 1;
    if (split && !splits)
      return { setting: 'split', message: 'only a 16x1 display can be split. Remove the setting.' };
    return geometryOf(cols, rows, splits && split !== false);
  },
};

/** `geometry`, for a board that has a second E. The layout of a 40x4 is that of each of its halves. */
export function geometryUpTo40x4(size: Geometry, options: { split?: boolean }): DdramLayout | SettingProblem {
  if (!hasTwoControllers(size)) return hd44780Board.geometry(size, options);
  const half = hd44780Board.geometry({ ...size, rows: 2 }, options);
  return 'message' in half ? half : { ...half, rows: size.rows };
}
