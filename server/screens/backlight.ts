import type { Screen } from './stack.js';

/** Three dark beats, slow enough for the slowest board. */
const FLASH_BEAT_MS = 250;
const FLASH_BEATS = 6;

export interface Light {
  on: boolean;
  changesAtMs: number;
}

/**
 * Whether the backlight is lit. Nothing here changes the setting, so the earlier state returns by itself
 * when a notification ends. `wokenAtMs` is the last key press or change of the setting.
 */
export function backlightAt(
  nowMs: number,
  screen: Screen | undefined,
  settings: { backlight: boolean; backlightTimeoutMs: number },
  wokenAtMs: number,
): Light {
  const steady = (on: boolean): Light => ({ on, changesAtMs: Infinity });
  if (screen?.spec.flash) {
    const beat = Math.floor((nowMs - screen.shownAtMs) / FLASH_BEAT_MS);
    if (beat >= FLASH_BEATS) return steady(true);
    return { on: beat % 2 === 0, changesAtMs: screen.shownAtMs + (beat + 1) * FLASH_BEAT_MS };
  }
  if (screen?.spec.backlight !== undefined) return steady(screen.spec.backlight);

  const wantsAttention = screen !== undefined && screen.spec.kind !== 'screen';
  if (!settings.backlight || settings.backlightTimeoutMs === 0 || wantsAttention)
    return steady(settings.backlight);
  const darkAtMs = wokenAtMs + settings.backlightTimeoutMs;
  return nowMs < darkAtMs ? { on: true, changesAtMs: darkAtMs } : steady(false);
}
