import { Type, type Static, type TInteger } from '@sinclair/typebox';
import { invertBacklight } from '../../backlight.js';
import { controller } from '../../families/expander/board.js';
import { hd44780Options } from '../../families/hd44780/board.js';
import { fields } from '../../schema.js';

const pin = (description: string): TInteger => Type.Integer({ minimum: 0, maximum: 511, description });

export const options = fields({
  ...hd44780Options,
  pins: Type.Object(
    {
      rs: pin('The GPIO of RS.'),
      e: pin('The GPIO of E.'),
      d4: pin('The GPIO of D4.'),
      d5: pin('The GPIO of D5.'),
      d6: pin('The GPIO of D6.'),
      d7: pin('The GPIO of D7.'),
      backlight: Type.Optional(pin('The GPIO that lights the backlight when high, if there is one.')),
      e2: Type.Optional(pin("The GPIO of a 40x4's second E.")),
    },
    {
      additionalProperties: false,
      default: { rs: 7, e: 8, d4: 25, d5: 24, d6: 23, d7: 18 },
      description: "How the display is wired, in GPIO (BCM) numbers. The default is LCDproc's wiring.",
    },
  ),
  invertBacklight,
  controller,
});

export type GpioOptions = Static<typeof options>;
