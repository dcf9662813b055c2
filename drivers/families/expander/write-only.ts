import type { Instructable } from '../hd44780/commands.js';
import { hasTwoControllers } from '../hd44780/geometry.js';
import { TwoControllers } from '../hd44780/two-controllers.js';
import type { ControllerOption } from './board.js';
import { ExpanderDriver, type ExpanderSetup } from './driver.js';
import type { Pins } from './pins.js';
import type { ExpanderPort } from './port.js';
import { Ws0010 } from './ws0010.js';

/** The driver for either kind of controller, or for a 40x4's two, on a port that is never read. */
export function writeOnlyDriver(
  port: ExpanderPort,
  pins: Pins,
  clockHz: number,
  setup: ExpanderSetup & { options: ControllerOption },
): Instructable {
  const Driver = setup.options.controller === 'ws0010' ? Ws0010 : ExpanderDriver;
  if (!hasTwoControllers(setup.geometry)) return new Driver(port, pins, clockHz, setup);
  if (pins.e2 === undefined) throw new RangeError('A 40x4 needs a second E.');
  const half = { ...setup, geometry: { ...setup.geometry, rows: 2 } };
  return new TwoControllers(
    new Driver(port, pins, clockHz, half),
    new Driver(port, { ...pins, e: pins.e2 }, clockHz, half),
  );
}
