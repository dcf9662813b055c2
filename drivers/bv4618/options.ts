import { Type } from '@sinclair/typebox';

export const debounceValue = Type.Integer({
  minimum: 1,
  maximum: 255,
  description: "The keypad's debounce, in the firmware's own unit. Raise it if one press gives several keys.",
});

/** The settings of both interfaces. */
export const sharedOptions = {
  invertBacklight: Type.Boolean({ default: false, description: 'The backlight is lit when told to be off.' }),
  debounce: Type.Integer({ ...debounceValue, default: 50 }),
};
