import { Type, type Static, type TObject, type TSchema } from '@sinclair/typebox';
import type { Board, Capabilities } from '../../drivers/board.js';
import { VIRTUAL, type Wiring } from '../../drivers/bus/bus.js';
import type { KeypadModel } from '../../drivers/keypad-model.js';
import type { KeyMap } from '../../drivers/keypad.js';
import { keypadModels } from '../../drivers/registry.js';
import { fields, oneOf } from '../../drivers/schema.js';
import type { KeypadConfig } from '../../server/display/config.js';
import { listOf } from '../../server/validation/wording.js';
import type { Setting } from '../setting.js';
import { tidy } from '../tidy.js';
import { busRules, readWiring } from '../wiring/index.js';
import { requireInterruptLine } from '../wiring/interrupt.js';
import { byCode, codeTable, WIDE_CODE } from './code-table.js';

const keyName = Type.String({ minLength: 1, maxLength: 32 });

const settings = fields({
  pollMs: Type.Integer({ minimum: 1, maximum: 10_000, default: 20, description: 'Between looks for keys.' }),
  interruptPin: Type.Optional(
    Type.Integer({
      minimum: 0,
      maximum: 27,
      description:
        "The GPIO (BCM) number that the keypad's interrupt output is wired to, which saves polling. Never put 5 V on it.",
      examples: [4],
    }),
  ),
  map: Type.Optional(codeTable(keyName, 'Name each key by its code, from 0 to 255, such as 0xEE: "1".')),
  repeatDelayMs: Type.Integer({
    minimum: 1,
    maximum: 3_600_000,
    default: 500,
    description: 'Until a held key repeats.',
  }),
  repeatMs: Type.Integer({ minimum: 1, maximum: 3_600_000, default: 100, description: 'Between repeats.' }),
  accept: Type.String({ ...keyName, default: '#', description: 'The key that confirms a prompt.' }),
  cancel: Type.String({ ...keyName, default: '*', description: 'The key that cancels a prompt.' }),
});

const ownSchema = Type.Union([Type.Boolean(), settings]);
const driverSchema = oneOf(keypadModels.map(({ name }) => name));

const deviceSchemas = new Map<KeypadModel, TObject>();

function deviceSchema(model: KeypadModel): TObject {
  const schema =
    deviceSchemas.get(model) ??
    fields({
      driver: oneOf([model.name], { description: model.title }),
      bus: Type.Optional(
        Type.Unsafe<string | number>({
          type: ['string', 'integer'],
          description: 'Where it is connected, or `virtual` for an emulated keypad.',
        }),
      ),
      ...busRules[model.bus].settings,
      ...settings.properties,
      map: Type.Optional(codeTable(keyName, 'Name each key by its code, such as 3: Back.', WIDE_CODE)),
      ...model.options.properties,
    });
  deviceSchemas.set(model, schema);
  return schema;
}

/** What editors are told. The loader reads one keypad at a time, which gives clearer messages. */
export function keypadSchema(): TSchema {
  const one = [Type.Boolean(), settings, ...keypadModels.map(deviceSchema)];
  return Type.Union([...one, Type.Array(Type.Union(one))], {
    description: "One keypad, or a list. Without a `driver` it is the board's own, which is on by default.",
  });
}

interface Host {
  board: Board;
  has: Capabilities;
  keyMap: KeyMap | undefined;
  wiring: Wiring;
}

export function readKeypads(section: Setting, host: Host): KeypadConfig[] {
  if (!section.given) return host.has.keypad ? readOwn(section, true, host) : [];
  const keypads: KeypadConfig[] = [];
  for (const entry of section.items()) {
    if (entry.child('driver').given) keypads.push(...readDevice(entry, host));
    else if (keypads.some(({ device }) => !device))
      entry.fail("the board's own keypad is listed twice. Remove one, or give it a driver.");
    else keypads.push(...readOwn(entry, entry.read(ownSchema), host));
  }
  return keypads;
}

function readOwn(entry: Setting, given: Static<typeof ownSchema> | undefined, host: Host): KeypadConfig[] {
  const { board, has, keyMap } = host;
  if (!given) return [];
  if (!has.keypad) {
    const others = listOf(
      keypadModels.map(({ name }) => name),
      'or',
    );
    entry.fail(`this ${board.name} has no keypad to read. Remove the setting, or name a driver: ${others}.`);
  }
  if (has.keypad) requireInterruptLine(board, entry);
  return [{ ...keypadOf(given, keyMap, entry), heldKeys: has.heldKeys }];
}

function readDevice(entry: Setting, { board, wiring }: Host): KeypadConfig[] {
  const name = entry.child('driver').read(driverSchema);
  const model = keypadModels.find((candidate) => candidate.name === name);
  const given = model && entry.fields(deviceSchema(model));
  if (!model || !given) return [];
  const only = ({ properties }: TObject): Record<string, unknown> =>
    Object.fromEntries(Object.entries(given).filter(([key]) => key in properties));
  const options = only(model.options);
  requireInterruptLine(model, entry);
  for (const { setting, message } of model.problems?.(options) ?? [])
    entry.at(setting.split('.')).fail(message);

  const shared = board.bus === model.bus || wiring.bus === VIRTUAL ? wiring.bus : undefined;
  const busSetting = given.bus === undefined ? (model.busSetting ?? 'bus') : 'bus';
  const bus = given[busSetting] ?? model.defaultBus?.(options, shared) ?? shared;
  if (bus === undefined && !entry.failed)
    entry.child(busSetting).fail('is missing. Say where the keypad is connected, or write virtual.');
  if (entry.failed) return [];
  const device = { model, options, ...readWiring(model, { ...given, bus }, entry, busSetting) };
  return [
    {
      ...keypadOf(only(settings) as Static<typeof settings>, model.keyMap(options), entry),
      heldKeys: true,
      device,
    },
  ];
}

function keypadOf(
  given: true | Static<typeof settings>,
  boardMap: KeypadConfig['map'] | undefined,
  setting: Setting,
): Omit<KeypadConfig, 'heldKeys'> {
  const { map = {}, ...rest } = given === true ? (tidy(settings, {}) as Static<typeof settings>) : given;
  if (rest.accept === rest.cancel) {
    setting.fail('accept and cancel are the same key. Name a different key for each.');
  }
  const names = { ...boardMap, ...Object.fromEntries(byCode(map, setting.child('map'))) };
  // The defaults may be missing: a five-button pad has Select and Left for them.
  for (const role of ['accept', 'cancel'] as const) {
    if (!setting.child(role).given || Object.values(names).includes(rest[role])) continue;
    setting.child(role).fail(`this keypad has no such key. Use ${listOf(Object.values(names), 'or')}.`);
  }
  return { ...rest, map: names };
}
