import { Type } from '@sinclair/typebox';
import type { PanelSettings } from './driver.js';

export const invertBacklight = Type.Boolean({
  default: false,
  description: 'For a backlight that is dark when it should be lit, and lit when it should be dark.',
});

/** Red, green and blue, from 0 to 255. White until a colour is set. */
export function backlightLevels({ backlight, color = '#ffffff' }: PanelSettings): number[] {
  return [1, 3, 5].map((start) => (backlight ? parseInt(color.slice(start, start + 2), 16) : 0));
}
