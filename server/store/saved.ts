import { Type, type Static, type TSchema } from '@sinclair/typebox';
import { settingsPatchSchema, type Settings } from '../api/display-schemas.js';
import { clockProblem } from '../screens/widgets/clock.js';
import { widgetSchema, type Widget } from '../screens/widgets/schema.js';
import { isRecord } from '../validation/schema-node.js';
import { findProblems, type Path } from '../validation/validate.js';

const movedSchema = Type.Object({
  driver: Type.String(),
  bus: Type.String(),
  /** The address in the config at the time. */
  from: Type.Integer(),
  address: Type.Integer({ minimum: 0, maximum: 0x7f }),
  fallback: Type.Optional(Type.Integer({ minimum: 0, maximum: 0x7f })),
});

const glyphSchema = Type.Object({
  name: Type.String(),
  rows: Type.Array(Type.Integer({ minimum: 0, maximum: 31 }), { minItems: 8, maxItems: 8 }),
  char: Type.Optional(Type.String()),
});

const screenSchema = Type.Object({
  name: Type.String(),
  priority: Type.Integer(),
  durationMs: Type.Integer({ minimum: 1 }),
  ttlMs: Type.Optional(Type.Integer()),
  ttlWhileVisible: Type.Optional(Type.Boolean()),
  /** Seconds since 1970. */
  expiresAt: Type.Optional(Type.Integer()),
  backlight: Type.Optional(Type.Boolean()),
});

export type Moved = Static<typeof movedSchema>;

/** What the next run must know in order to keep a PIN private. It holds none of the PIN's keys. */
export interface SavedPin {
  /** Someone may be typing one. */
  pinOpen?: true;
  /** The board may still hold the keys of one. */
  pinInKeyBuffer?: true;
}

/** One display's entry in the state file. Released files must open for good: only add optional fields. */
export interface Saved extends SavedPin {
  settings: Partial<Settings>;
  glyphs: Static<typeof glyphSchema>[];
  screens: (Static<typeof screenSchema> & { widgets: Widget[] })[];
  moved?: Moved | undefined;
}

/** Gives what is sound in an entry. A damaged setting, glyph, screen or widget costs only itself. */
export function readSaved(entry: unknown, damaged: (path: Path) => void): Saved | undefined {
  const sound = (isSound: boolean, path: Path): boolean => {
    if (!isSound) damaged(path);
    return isSound;
  };
  const fits = <Schema extends TSchema>(
    schema: Schema,
    value: unknown,
    path: Path,
  ): value is Static<Schema> => sound(findProblems(schema, value).length === 0, path);
  const listAt = (value: unknown, path: Path): unknown[] =>
    sound(Array.isArray(value), path) ? (value as unknown[]) : [];
  const recordAt = (value: unknown, path: Path): Record<string, unknown> | undefined =>
    sound(isRecord(value), path) ? (value as Record<string, unknown>) : undefined;
  // The system may have lost a clock's time zone or locale since it was saved.
  const isWidget = (value: unknown, path: Path): value is Widget =>
    fits(widgetSchema, value, path) && sound(value.type !== 'clock' || !clockProblem(value), path);

  const given = recordAt(entry, []);
  if (!given) return undefined;
  const settings = Object.entries(recordAt(given.settings, ['settings']) ?? {}).filter(([name, value]) =>
    fits(settingsPatchSchema, { [name]: value }, ['settings', name]),
  );
  const glyphs = listAt(given.glyphs, ['glyphs']).filter((glyph, index) =>
    fits(glyphSchema, glyph, ['glyphs', index]),
  );
  const screens = listAt(given.screens, ['screens']).flatMap((screen, index) => {
    const path = ['screens', index, 'widgets'];
    if (!fits(screenSchema, screen, ['screens', index])) return [];
    const widgets = listAt('widgets' in screen ? screen.widgets : undefined, path);
    return { ...screen, widgets: widgets.filter((widget, at) => isWidget(widget, [...path, at])) };
  });
  const { moved, pinOpen, pinInKeyBuffer } = given;
  return {
    settings: Object.fromEntries(settings),
    glyphs,
    screens,
    ...(moved !== undefined && fits(movedSchema, moved, ['moved']) && { moved }),
    ...(pinOpen !== undefined && { pinOpen: true }),
    ...(pinInKeyBuffer !== undefined && { pinInKeyBuffer: true }),
  };
}

export function holdsDates({ screens }: Saved): boolean {
  return screens.some(({ expiresAt }) => expiresAt !== undefined);
}
