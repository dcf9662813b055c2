import type { DisplayCapabilities, Settings } from '../api/display-schemas.js';
import { unrendered } from '../screens/live.js';
import type { SavedRotation } from '../screens/rotation.js';
import { DEFAULT_DURATION_MS, isLasting, type ScreenStack } from '../screens/stack.js';
import type { Saved } from '../store/saved.js';
import { settingProblem } from './capabilities.js';
import type { DisplayConfig } from './config.js';
import type { Content, Moment } from './content.js';

/** Settings that the config also decides. They are saved only when changed, so that an edited config counts. */
function configured({ board, options, backlightTimeoutMs, initial }: DisplayConfig): Partial<Settings> {
  return {
    backlightTimeoutMs,
    contrast: board.contrast?.(options),
    backlight: true,
    brightness: 100,
    ...initial,
  };
}

export function savedRotation(stack: ScreenStack): SavedRotation | undefined {
  const { saved, held, holdsAfterRestart } = stack.rotation;
  const screen = held && holdsAfterRestart ? stack.inTurn() : undefined;
  return screen === undefined && Object.keys(saved).length === 0 ? undefined : { ...saved, screen };
}

export function snapshot(content: Content, config: DisplayConfig, { nowMs, wallMs }: Moment): Saved {
  const defaults = new Map(Object.entries(configured(config)));
  const settings = Object.entries(content.settings).filter(([name, value]) => value !== defaults.get(name));
  const lasting = content.stack.all().filter(({ spec }) => isLasting(spec));
  return {
    settings: { ...Object.fromEntries(settings), ...content.restoredSettings },
    glyphs: [...content.glyphs]
      .filter(([name, glyph]) => glyph !== config.glyphs.get(name))
      .map(([name, { rows, char }]) => ({ name, rows: [...rows], char })),
    rotation: savedRotation(content.stack),
    screens: lasting.map(({ spec, endsAtMs }) => {
      const { name, priority, durationMs, ttlMs, ttlWhileVisible, backlight, widgets, live } = spec;
      const hasDate = ttlMs !== undefined && !ttlWhileVisible;
      const expiresAt = hasDate ? Math.round((wallMs + endsAtMs - nowMs) / 1000) : undefined;
      return {
        name,
        priority,
        durationMs: durationMs ?? DEFAULT_DURATION_MS,
        ownDuration: durationMs === DEFAULT_DURATION_MS || undefined,
        ttlMs,
        ttlWhileVisible,
        expiresAt,
        backlight,
        // What a live screen shows now is not saved, or each new value would be a write to the disk.
        widgets: [...(live?.widgets ?? widgets)],
        when: live?.when,
      };
    }),
  };
}

export function restore(
  content: Content,
  saved: Saved,
  config: DisplayConfig,
  capabilities: DisplayCapabilities,
  { nowMs, wallMs }: Moment,
): void {
  // The board may have been swapped for one with fewer controls.
  const supported = Object.entries(saved.settings).filter(
    ([name, value]) => !settingProblem({ [name]: value }, capabilities, config.geometry),
  );
  content.change(Object.fromEntries(supported), nowMs);
  // Older files hold these two even if nobody changed them. Saved again, they would overrule a later config.
  const usual = new Map(
    Object.entries(configured(config)).filter(([name]) => name === 'backlight' || name === 'brightness'),
  );
  content.restoredSettings = Object.fromEntries(
    Object.entries(saved.settings).filter(([name, value]) => value !== usual.get(name)),
  );
  content.glyphs = new Map(saved.glyphs.map(({ name, ...glyph }) => [name, glyph]));
  content.stack.rotation.change({ ...saved.rotation, lasting: true });
  content.stack.awaited = saved.rotation?.screen;
  for (const {
    name,
    priority,
    durationMs,
    ownDuration = durationMs !== DEFAULT_DURATION_MS,
    ttlMs,
    ttlWhileVisible,
    backlight,
    widgets,
    when,
    expiresAt = Infinity,
  } of saved.screens) {
    const spec = {
      name,
      priority,
      durationMs: ownDuration ? durationMs : undefined,
      ttlMs,
      ttlWhileVisible,
      backlight,
      ...unrendered({ widgets, when }),
    };
    // A Pi without a clock chip can boot into the past, so `ttlMs` is the most that can be left.
    const leftMs = Math.min(expiresAt * 1000 - wallMs, ttlMs ?? Infinity);
    if (leftMs > 0) content.stack.put({ ...spec, kind: 'screen' }, nowMs, leftMs);
  }
}
