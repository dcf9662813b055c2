import { Type } from '@sinclair/typebox';
import type { SettingProblem } from '../../device.js';
import type { Geometry } from '../../driver.js';
import {
  duplicatePins,
  NEEDLESS_E2,
  pin,
  pinMap,
  pinsOption,
  resolvePins,
  type BackpackOptions,
  type Pins,
} from '../../families/expander/pins.js';
import { hasTwoControllers } from '../../families/hd44780/geometry.js';
import { fields } from '../../schema.js';
import { presets, type Pcf8574Preset } from './presets.js';

export type PinOptions = BackpackOptions<Pcf8574Preset>;

const USUAL_E2 = 1;
const e2 = pin(`The port bit of a 40x4's second E. Default: that of RW, or else ${USUAL_E2}.`);

export const pins = pinsOption(presets, fields({ ...pinMap.properties, e2: Type.Optional(e2) }));

/** `wide`: the panel is a 40x4. Its RW is grounded, which frees a pin for the second E. */
export function pinsOf(options: PinOptions, wide = false): Pins {
  const wired = resolvePins(presets, options);
  if (!wide) return wired;
  const { rw, ...others } = wired;
  const second = wired.e2 ?? rw ?? USUAL_E2;
  return { ...(rw === second ? others : wired), e2: second };
}

export function pinProblems(geometry: Geometry, options: PinOptions): SettingProblem[] {
  const wide = hasTwoControllers(geometry);
  const wired = pinsOf(options, wide);
  return wired.e2 !== undefined && !wide ? [NEEDLESS_E2] : duplicatePins(wired);
}
