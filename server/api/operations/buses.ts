import { Type, type Static } from '@sinclair/typebox';
import type { Link } from '../../../drivers/bus/bus.js';
import { BusError } from '../../../drivers/bus/error.js';
import { collide } from '../../../drivers/bus/i2c/bus.js';
import { BUS_NAMES } from '../../../drivers/bus/kinds.js';
import { scanBus } from '../../../drivers/scan.js';
import { fields, oneOf } from '../../../drivers/schema.js';
import type { Hub } from '../../hub/hub.js';
import { faultOf } from '../../panel/faults.js';
import { ifReader, maySee, requireAllDisplays } from '../access.js';
import { notFound, Problem } from '../problem.js';
import { hubOperation, noInput } from './operation.js';

const busSchema = Type.Object(
  {
    id: Type.String({ examples: ['i2c-1'] }),
    kind: oneOf(BUS_NAMES),
    device: Type.String(),
    clockHz: Type.Optional(Type.Integer()),
    displays: Type.Array(Type.String()),
    bytes: Type.Integer(),
    transfers: Type.Integer(),
    errors: Type.Integer(),
    busyMs: Type.Number(),
    load: Type.Number({ description: 'The share of the time since start-up that it has been busy.' }),
    waiting: Type.Integer({ description: 'Transfers that wait for their turn.' }),
  },
  { title: 'Bus' },
);

const foundSchema = Type.Object(
  {
    address: Type.Integer(),
    hex: Type.String(),
    claimed: Type.Boolean({ description: 'A kernel driver holds the address.' }),
    drivers: Type.Array(Type.String(), {
      description: 'Those that are usual at this address, likeliest first.',
    }),
    note: Type.Optional(Type.String()),
    display: Type.Optional(Type.String({ description: 'The display that is configured there.' })),
  },
  { title: 'FoundDevice' },
);

/** The boards and keypads on a bus, each with the id of its display. */
function devicesOn(hub: Hub, busId: string): { id: string; link: Link }[] {
  return [...hub.displays.values()].flatMap((display) =>
    [display.connection, ...hub.inputOf(display).connections]
      .filter((connection) => connection.busId === busId)
      .map(({ link }) => ({ id: display.id, link })),
  );
}

export const busOperations = [
  hubOperation({
    name: 'listBuses',
    summary: 'List the buses and their load',
    methods: ['GET'],
    path: '/v1/buses',
    scopes: ['read'],
    input: noInput,
    result: Type.Object({ buses: Type.Array(busSchema) }),
    run(_, { hub, caller }): { buses: Static<typeof busSchema>[] } {
      const buses = [...hub.buses.open.values()].map(({ id, kind, bus: { device, clockHz, scheduler } }) => {
        const { stats, waiting } = scheduler;
        const load = Math.min(stats.busyMs / Math.max(hub.clock.now() - hub.startedMs, 1), 1);
        const displays = [...new Set(devicesOn(hub, id).map((on) => on.id))].filter((one) =>
          maySee(caller, one),
        );
        return { id, kind, device, clockHz, displays, ...stats, load, waiting };
      });
      return { buses: buses.filter(({ displays }) => displays.length > 0) };
    },
  }),
  hubOperation({
    name: 'scan',
    summary: 'Find the addresses that answer on an I2C bus',
    description: 'It sends no data byte and never reads. Any `i2c-N` can be scanned, configured or not.',
    methods: ['POST'],
    path: '/v1/buses/{bus}/scan',
    scopes: ['admin'],
    input: fields({
      bus: Type.String({ maxLength: 100, examples: ['i2c-1'] }),
      mux: Type.Optional(
        fields({
          address: Type.Integer({
            minimum: 0x70,
            maximum: 0x77,
            description: 'A TCA9548A is known to be here.',
          }),
          channel: Type.Integer({ minimum: 0, maximum: 7 }),
        }),
      ),
    }),
    example: {},
    result: Type.Object({ bus: Type.String(), devices: Type.Array(foundSchema) }),
    async run({ bus, mux }, { hub, caller }) {
      requireAllDisplays(caller);
      if (!hub.buses.open.has(bus) && !/^i2c-\d{1,4}$/.test(bus))
        throw notFound('bus', bus, ifReader(caller, hub.buses.open.keys()));

      const found = await hub.buses
        .borrowI2c(bus, (i2c) => scanBus(i2c, mux))
        .catch((error: unknown) => {
          if (!(error instanceof BusError)) throw error;
          throw new Problem('bus-unavailable', `${error.message} ${error.cure}`, { error: faultOf(error) });
        });
      if (!found) throw new Problem('not-supported', 'This kind of bus has no addresses. Scan an I2C bus.');
      const displayAt = (address: number): string | undefined =>
        devicesOn(hub, bus).find(
          ({ link }) =>
            link.address === address &&
            (mux ? collide({ address, mux: link.mux }, { address, mux }) : !link.mux),
        )?.id;
      return { bus, devices: found.map((device) => ({ ...device, display: displayAt(device.address) })) };
    },
  }),
];
