import { Type, type Static, type TInteger, type TObject, type TUnsafe } from '@sinclair/typebox';
import type { SettingProblem } from '../../device.js';
import { fields } from '../../schema.js';

export const pin = (description: string): TInteger => Type.Integer({ minimum: 0, maximum: 7, description });

export const pinMap = fields({
  rs: pin('The port bit of RS.'),
  rw: Type.Optional(pin('The port bit of RW. Leave it out if RW is tied low.')),
  e: pin('The port bit of E.'),
  d4: pin('The port bit of D4.'),
  d5: pin('The port bit of D5.'),
  d6: pin('The port bit of D6.'),
  d7: pin('The port bit of D7.'),
  backlight: Type.Optional(pin('The port bit that lights the backlight when high, if there is one.')),
});

/** `e2` is the E of a 40x4's lower half, on a board that can drive one. */
export type PinMap = Static<typeof pinMap> & { e2?: number };

export interface Pins extends PinMap {
  /** The backlight is lit while its pin is low. */
  activeLow?: boolean;
}

export interface BackpackOptions<Preset extends string> {
  pins: Preset | PinMap;
  invertBacklight: boolean;
}

/** The `pins` setting. The first preset is the default. */
export function pinsOption<Preset extends string>(
  presets: Record<Preset, Pins>,
  map: TObject = pinMap,
): TUnsafe<Preset | PinMap> {
  const names = Object.keys(presets);
  return Type.Unsafe<Preset | PinMap>(
    Type.Union([...names.map((name) => Type.Literal(name)), map], {
      default: names[0],
      description: `How the LCD is wired to the port: ${names.join(', ')}, or a map of port bits.`,
    }),
  );
}

export function resolvePins<Preset extends string>(
  presets: Record<Preset, Pins>,
  { pins, invertBacklight }: BackpackOptions<Preset>,
): Pins {
  const wired: Pins = typeof pins === 'string' ? presets[pins] : pins;
  return { ...wired, activeLow: (wired.activeLow ?? false) !== invertBacklight };
}

export function duplicatePins(pins: string | PinMap): SettingProblem[] {
  if (typeof pins === 'string') return [];
  const signals = Object.entries(pins);
  return signals.flatMap(([signal, bit]) => {
    const first = signals.find(([, other]) => other === bit)?.[0];
    if (first === signal) return [];
    const message = `port bit ${bit} is given to both ${first ?? ''} and ${signal}; give each its own bit`;
    return [{ setting: `pins.${signal}`, message }];
  });
}

export function dataBits({ d4, d5, d6, d7 }: PinMap): number[] {
  return [d4, d5, d6, d7];
}

export const NEEDLESS_E2: SettingProblem = {
  setting: 'pins.e2',
  message: 'only a 40x4 has a second E. Remove the setting, or set size to 40x4.',
};
