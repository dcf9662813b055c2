import { Type } from '@sinclair/typebox';
import type { PanelSettings } from './driver.js';

export const invertBacklight = Type.Boolean({
  default: false,
  description: 'For a backlight that is dark when it should be lit, and lit when it should be dark.',
});

/** Red, green and blue, from 0 to 255. White until a colour is set. Dimming puts out no LED until it reaches 0. */
export function backlightLevels({ backlight, color = '#ffffff', brightness = 100 }: PanelSettings): number[] {
  const percent = backlight ? brightness : 0;
  return [1, 3, 5].map((start) => Math.ceil((parseInt(color.slice(start, start + 2), 16) * percent) / 100));
}
