import type { Setup } from '../../drivers/board.js';
import { VIRTUAL } from '../../drivers/bus/bus.js';
import type { GpioLink } from '../../drivers/bus/gpio/link.js';
import type { BusName } from '../../drivers/bus/kinds.js';
import { portWarnings } from '../../drivers/bus/machine.js';
import type { Clock } from '../../drivers/clock.js';
import { GPIO_HEADER, type DeviceSetup, type Factory } from '../../drivers/device.js';
import type { Driver } from '../../drivers/driver.js';
import type { Emulator, KeypadEmulator } from '../../drivers/emulator.js';
import type { KeypadDriver } from '../../drivers/keypad.js';
import { delaysFor, shortDelaysFor } from '../../drivers/timing.js';
import { applicableMove } from '../display/address.js';
import type { DisplayConfig, KeypadConfig } from '../display/config.js';
import type { ConnectedKeypad } from '../input/input.js';
import type { BoardConnection } from '../panel/panel.js';
import type { Moved } from '../store/saved.js';
import type { Buses } from './buses.js';

/** What the machine says against a display's port, which no driver can see. */
export function busWarnings({ board, bus }: DisplayConfig): string[] {
  return board.bus === 'serial' && bus !== VIRTUAL ? portWarnings(bus) : [];
}

/** `saved` is where the board has moved to, if it has. */
export function connectBoard(
  config: DisplayConfig,
  saved: Moved | undefined,
  buses: Buses,
  clock: Clock,
): Promise<BoardConnection> {
  const { id, board, geometry, options, timing, keypads } = config;
  const moved = applicableMove(saved, config);
  const shortDelays = shortDelaysFor(board, timing);
  const setup = { geometry, options, delays: delaysFor(board, timing), shortDelays, clock };
  return buses.connect<BusName, Setup<typeof options>, Driver, Emulator>(board, setup, {
    ...config,
    address: moved?.address ?? config.address,
    fallback: moved?.fallback,
    hasKeypad: keypads.some(({ device }) => !device),
    owner: id,
    fast: timing.preset === 'fast',
  });
}

export async function connectKeypads(
  { id, keypads }: DisplayConfig,
  board: BoardConnection,
  buses: Buses,
  clock: Clock,
): Promise<ConnectedKeypad[]> {
  const connected: ConnectedKeypad[] = [];
  for (const [index, config] of keypads.entries()) {
    const { device } = config;
    const connection =
      device &&
      (await buses.connect<BusName, DeviceSetup<typeof device.options>, KeypadDriver, KeypadEmulator>(
        device.model,
        { options: device.options, clock },
        { ...device, hasKeypad: true, owner: `${id}.keypad${index}` },
      ));
    const { emulator } = connection ?? board;
    const interrupt = await connectInterrupt(config, emulator, `${id}.interrupt${index}`, buses);
    connected.push({ config, connection, interrupt });
  }
  return connected;
}

/** An emulated keypad's line goes to an emulated chip. */
async function connectInterrupt(
  { interruptPin: pin }: KeypadConfig,
  emulator: Partial<KeypadEmulator> | undefined,
  owner: string,
  buses: Buses,
): Promise<ConnectedKeypad['interrupt']> {
  if (pin === undefined) return undefined;
  const model: Factory<'gpio', undefined, GpioLink, object> = {
    bus: 'gpio',
    create: (link) => link,
    emulate: () => Promise.resolve(emulator?.interruptLine?.wireTo(pin) ?? {}),
  };
  return buses.connect(model, undefined, { bus: emulator ? VIRTUAL : GPIO_HEADER, owner });
}
