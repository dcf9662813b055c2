import { Type, type Static } from '@sinclair/typebox';
import type { DisplayConfig } from '../../config/config.js';
import { widgetSchema } from '../screens/widgets/schema.js';
import { settingProblem } from './capabilities.js';
import type { Moment, Scene } from './scene.js';
import { settingsPatchSchema, type DisplayCapabilities, type Settings } from './schemas.js';

const movedSchema = Type.Object({
  driver: Type.String(),
  bus: Type.String(),
  /** The address in the config at the time. */
  from: Type.Integer(),
  address: Type.Integer(),
  fallback: Type.Optional(Type.Integer()),
});

/** One display's entry in the state file. Released files must open for good: only add optional fields. */
export const savedSchema = Type.Object({
  settings: settingsPatchSchema,
  glyphs: Type.Array(
    Type.Object({
      name: Type.String(),
      rows: Type.Array(Type.Integer({ minimum: 0, maximum: 31 }), { minItems: 8, maxItems: 8 }),
      char: Type.Optional(Type.String()),
    }),
  ),
  screens: Type.Array(
    Type.Object({
      name: Type.String(),
      priority: Type.Integer(),
      durationMs: Type.Integer({ minimum: 1 }),
      ttlMs: Type.Optional(Type.Integer()),
      ttlWhileVisible: Type.Optional(Type.Boolean()),
      /** Seconds since 1970. */
      expiresAt: Type.Optional(Type.Integer()),
      backlight: Type.Optional(Type.Boolean()),
      widgets: Type.Array(widgetSchema),
    }),
  ),
  moved: Type.Optional(movedSchema),
});

export type Saved = Static<typeof savedSchema>;
export type Moved = Static<typeof movedSchema>;

/** Settings that the config also decides. They are saved only when changed, so that an edited config counts. */
function configured({ board, options, backlightTimeoutMs }: DisplayConfig): Partial<Settings> {
  return { backlightTimeoutMs, contrast: board.contrast?.(options) };
}

export function snapshot(scene: Scene, config: DisplayConfig, { nowMs, wallMs }: Moment): Saved {
  const defaults = new Map(Object.entries(configured(config)));
  const settings = Object.entries(scene.settings).filter(([name, value]) => value !== defaults.get(name));
  const lasting = scene.stack.all().filter(({ spec }) => spec.kind === 'screen' && !spec.transient);
  return {
    settings: Object.fromEntries(settings),
    glyphs: [...scene.glyphs].map(([name, { rows, char }]) => ({ name, rows: [...rows], char })),
    screens: lasting.map(({ spec, endsAtMs }) => {
      const { name, priority, durationMs, ttlMs, ttlWhileVisible, backlight, widgets } = spec;
      const hasDate = ttlMs !== undefined && !ttlWhileVisible;
      const expiresAt = hasDate ? Math.round((wallMs + endsAtMs - nowMs) / 1000) : undefined;
      return {
        name,
        priority,
        durationMs,
        ttlMs,
        ttlWhileVisible,
        expiresAt,
        backlight,
        widgets: [...widgets],
      };
    }),
  };
}

export function restore(
  scene: Scene,
  saved: Saved,
  config: DisplayConfig,
  capabilities: DisplayCapabilities,
  { nowMs, wallMs }: Moment,
): void {
  // The board may have been swapped for one with fewer controls.
  const supported = Object.entries(saved.settings).filter(
    ([name, value]) => !settingProblem({ [name]: value }, capabilities, config.geometry),
  );
  scene.settings = { ...scene.settings, ...Object.fromEntries(supported) };
  scene.glyphs = new Map(saved.glyphs.map(({ name, ...glyph }) => [name, glyph]));
  for (const { expiresAt = Infinity, ...screen } of saved.screens) {
    // A Pi without a clock chip can boot into the past, so `ttlMs` is the most that can be left.
    const leftMs = Math.min(expiresAt * 1000 - wallMs, screen.ttlMs ?? Infinity);
    if (leftMs > 0) scene.stack.put({ ...screen, kind: 'screen' }, nowMs, leftMs);
  }
}
