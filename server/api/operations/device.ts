import { Type, type TObject } from '@sinclair/typebox';
import { hex } from '../../../drivers/bytes.js';
import { argumentSchema, type DeviceCommand } from '../../../drivers/commands.js';
import { requireScopes, type Scope } from '../access.js';
import { notFound, Problem } from '../problem.js';
import { displayOperation, noInput } from './operation.js';
import { validate } from './validate.js';

const anyObject = Type.Record(Type.String(), Type.Unknown());
const schemas = new WeakMap<DeviceCommand, TObject>();

/** Beside `admin`. That keys are pressed says nothing about which. */
const SCOPES_TO_SEE: Record<NonNullable<DeviceCommand['reveals']>, Scope[]> = {
  text: ['read'],
  presses: [],
  keys: ['keys'],
  'old-keys': ['keys'],
};

/** The validator compiles each schema object once. */
function schemaOf(command: DeviceCommand): TObject {
  const schema = schemas.get(command) ?? argumentSchema(command);
  schemas.set(command, schema);
  return schema;
}

export const deviceOperations = [
  displayOperation({
    name: 'getDevice',
    summary: "Get the board's identity, and its commands with their schemas",
    description: 'Nothing is sent to the board; the `info` command asks it for its firmware.',
    methods: ['GET'],
    path: '/device',
    scopes: ['admin'],
    input: noInput,
    result: Type.Object(
      {
        driver: Type.String(),
        title: Type.String(),
        bus: Type.String(),
        address: Type.Optional(Type.Integer()),
        warnings: Type.Array(Type.String()),
        commands: Type.Array(
          Type.Object({
            name: Type.String(),
            description: Type.String(),
            destructive: Type.Boolean({ description: 'It needs `confirm: true`.' }),
            draws: Type.Boolean({ description: 'Painting pauses after it, until the next write.' }),
            schema: anyObject,
          }),
        ),
      },
      { title: 'Device' },
    ),
    run(display) {
      const { driver, bus, address, warnings } = display.describe();
      const { title, commands } = display.config.board;
      const rows = commands.map((command) => {
        const { name, description, destructive = false, draws = false } = command;
        return { name, description, destructive, draws, schema: schemaOf(command) };
      });
      return { driver, title, bus, address, warnings, commands: rows };
    },
  }),
  displayOperation({
    name: 'command',
    summary: 'Run a device command',
    description:
      "The body holds the command's arguments. It waits its turn in the display's queue. One that gives keys " +
      'also needs the `keys` scope, and one that gives the text on the display needs `read`.',
    methods: ['POST'],
    path: '/device/{command}',
    scopes: ['admin'],
    input: Type.Object(
      { command: Type.String({ maxLength: 64, examples: ['info'] }) },
      { additionalProperties: true },
    ),
    example: {},
    result: anyObject,
    async run(display, { command: name, ...given }, { caller, hub }) {
      const { commands } = display.config.board;
      const command = commands.find((candidate) => candidate.name === name);
      const known = commands.map((other) => other.name);
      if (!command) throw notFound('command on this board called', name, known);
      if (command.reveals) requireScopes(caller, SCOPES_TO_SEE[command.reveals]);
      const { confirm, address }: { confirm?: unknown; address?: unknown } = given;
      if (name === 'set-address' && typeof address === 'number' && address > 0x7f && address <= 0xff) {
        const detail = `${hex(address)} is an 8-bit address, as datasheets print it. Send the 7-bit one, ${address >> 1}.`;
        throw new Problem('invalid-argument', detail);
      }
      // The arguments first, so that nobody is asked to confirm what would then be refused.
      const args = validate(schemaOf(command), { ...given, confirm: true }, 'invalid-argument');
      if (command.destructive && confirm !== true) {
        throw new Problem('confirmation-required', `${name} is destructive. Add "confirm": true to run it.`);
      }
      return display.runCommand(hub.inputOf(display).guarded(command), args);
    },
  }),
];
