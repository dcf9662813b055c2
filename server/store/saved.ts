import { Type, type Static, type TSchema } from '@sinclair/typebox';
import { settingsPatchSchema, type Settings } from '../api/display-schemas.js';
import { fillingProblem, sourceWidgetSchema, whenSchema, type SourceWidget } from '../screens/live.js';
import type { SavedRotation } from '../screens/rotation.js';
import { clockProblem } from '../screens/widgets/clock.js';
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
  /** `durationMs` was chosen, although it equals the default. */
  ownDuration: Type.Optional(Type.Boolean()),
  ttlMs: Type.Optional(Type.Integer()),
  ttlWhileVisible: Type.Optional(Type.Boolean()),
  /** Seconds since 1970. */
  expiresAt: Type.Optional(Type.Integer()),
  backlight: Type.Optional(Type.Boolean()),
  when: Type.Optional(whenSchema),
});

const rotationSchema = Type.Object({
  turnMs: Type.Optional(Type.Integer({ minimum: 1 })),
  hold: Type.Optional(Type.Boolean()),
  screen: Type.Optional(Type.String()),
});

const valueSchema = Type.Object({
  name: Type.String(),
  value: Type.Unknown(),
  /** Seconds since 1970. */
  updatedAt: Type.Integer(),
  ttlMs: Type.Optional(Type.Integer()),
});

const alertSchema = Type.Object({
  id: Type.String(),
  title: Type.String(),
  text: Type.String(),
  urgent: Type.Boolean(),
  ttlMs: Type.Integer(),
  /** Seconds since 1970. */
  expiresAt: Type.Integer(),
});

export type SavedValue = Static<typeof valueSchema>;
export type SavedAlert = Static<typeof alertSchema>;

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
  screens: (Static<typeof screenSchema> & { widgets: SourceWidget[] })[];
  rotation?: SavedRotation | undefined;
  values?: SavedValue[];
  alerts?: SavedAlert[];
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
  const isWidget = (value: unknown, path: Path): value is SourceWidget =>
    fits(sourceWidgetSchema, value, path) &&
    sound(!fillingProblem(value) && (value.type !== 'clock' || !clockProblem(value)), path);
  const soundItems = <Schema extends TSchema>(
    schema: Schema,
    list: unknown,
    field: string,
  ): Static<Schema>[] => listAt(list, [field]).filter((item, index) => fits(schema, item, [field, index]));

  const given = recordAt(entry, []);
  if (!given) return undefined;
  const settings = Object.entries(recordAt(given.settings, ['settings']) ?? {}).filter(([name, value]) =>
    fits(settingsPatchSchema, { [name]: value }, ['settings', name]),
  );
  const screens = listAt(given.screens, ['screens']).flatMap((screen, index) => {
    const path = ['screens', index, 'widgets'];
    if (!fits(screenSchema, screen, ['screens', index])) return [];
    const widgets = listAt('widgets' in screen ? screen.widgets : undefined, path);
    return { ...screen, widgets: widgets.filter((widget, at) => isWidget(widget, [...path, at])) };
  });
  const { rotation, moved, pinOpen, pinInKeyBuffer } = given;
  return {
    settings: Object.fromEntries(settings),
    glyphs: soundItems(glyphSchema, given.glyphs, 'glyphs'),
    screens,
    ...(given.values !== undefined && { values: soundItems(valueSchema, given.values, 'values') }),
    ...(given.alerts !== undefined && { alerts: soundItems(alertSchema, given.alerts, 'alerts') }),
    ...(rotation !== undefined && fits(rotationSchema, rotation, ['rotation']) && { rotation }),
    ...(moved !== undefined && fits(movedSchema, moved, ['moved']) && { moved }),
    ...(pinOpen !== undefined && { pinOpen: true }),
    ...(pinInKeyBuffer !== undefined && { pinInKeyBuffer: true }),
  };
}

export function holdsDates({ screens, values, alerts }: Saved): boolean {
  return Boolean(values ?? alerts) || screens.some(({ expiresAt }) => expiresAt !== undefined);
}
