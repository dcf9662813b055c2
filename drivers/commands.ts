import { Type, type Static, type TObject } from '@sinclair/typebox';
import type { Driver, PanelSettings } from './driver.js';
import { fields } from './schema.js';

export type CommandResult = Record<string, unknown>;

/** One row of a board's table. The routes and the OpenAPI document derive from these. */
export interface DeviceCommand<D extends Driver = Driver, Args extends TObject = TObject> {
  name: string;
  description: string;
  /** Without `confirm`, which `argumentSchema` adds. */
  args: Args;
  /** It changes what the board stores, or how it is reached, and so needs `confirm: true`. */
  destructive?: boolean;
  /** It draws or changes modes behind the framebuffer's back, so painting and repair pause after it. */
  draws?: boolean;
  /** It restarts the board, so the display is initialised and redrawn after it. */
  restarts?: boolean;
  /**
   * What its result gives away: the text on the glass, that keys are pressed, which keys, or also keys that
   * were read before. The daemon asks for the matching scope, and keeps PINs private.
   */
  reveals?: 'text' | 'presses' | 'keys' | 'old-keys';
  /** Presses that wait in the board never reach a key poll after it. */
  takesKeys?: boolean;
  /** The display settings that it changes; they are kept, so that repair does not undo them. */
  settings?(args: Static<Args>): Partial<PanelSettings>;
  /** Throws `CommandError` for what the schema cannot refuse, before it sends anything. */
  run(driver: D, args: Static<Args>): Promise<CommandResult | undefined>;
}

/** Infers a row's argument type from its schema: `const command = commandFor<MyDriver>()`. */
export function commandFor<D extends Driver>(): <Args extends TObject>(
  command: DeviceCommand<D, Args>,
) => DeviceCommand<D> {
  return (command) => command;
}

/** A refusal, or a result that failed its check. Unlike a bus error, it leaves the display online. */
export class CommandError extends Error {
  constructor(
    readonly code: 'invalid-argument' | 'address-in-use' | 'not-supported' | 'forbidden' | 'verify-failed',
    message: string,
  ) {
    super(message);
  }
}

export const byte = Type.Integer({ minimum: 0, maximum: 255 });

/** One job takes the same arguments on every board. */
export const commonArgs = {
  none: fields({}),
  instruction: fields({ byte: Type.Integer({ ...byte, description: 'An HD44780 instruction.' }) }),
  setAddress: fields({
    address: Type.Integer({ minimum: 0x08, maximum: 0x7f, description: 'The new 7-bit address.' }),
    permanent: Type.Optional(Type.Boolean({ description: 'Keep it through a power cycle.' })),
  }),
  readEeprom: fields({ offset: byte, length: Type.Integer({ minimum: 1, maximum: 256 }) }),
  writeEeprom: fields({ offset: byte, data: Type.Array(byte, { minItems: 1, maxItems: 256 }) }),
};

/** The body that a caller sends for this command. */
export function argumentSchema(command: DeviceCommand): TObject {
  const confirm = command.destructive
    ? Type.Literal(true, { description: 'This command is destructive.' })
    : Type.Optional(Type.Boolean({ description: 'Not needed for this command.' }));
  return fields({ ...command.args.properties, confirm });
}
