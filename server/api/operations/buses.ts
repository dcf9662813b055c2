import { Type, type Static } from '@sinclair/typebox';
import type { Link } from '../../../drivers/bus/bus.js';
import { BusError } from '../../../drivers/bus/error.js';
import { collide, type Place } from '../../../drivers/bus/i2c/bus.js';
import { busAndParents } from '../../../drivers/bus/i2c/sysfs.js';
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
function devicesOn(hub: Hub, busId: string): { id: string; link: Link; isTalking: boolean }[] {
  return [...hub.displays.values()].flatMap(({ id, connection, panel }) =>
    [
      { connection, status: panel.status },
      ...(hub.inputs.get(id)?.keypads ?? []).map((keypad) => ({
        connection: keypad.connection,
        status: keypad.runner?.health.status,
      })),
    ].flatMap(({ connection, status }) => {
      if (connection?.busId !== busId) return [];
      const { link } = connection;
      return { id, link, isTalking: status === 'online' || (status === 'starting' && link.tally.passed > 0) };
    }),
  );
}

/** Whether a probe of that place would reach the device. One of the main bus disconnects every channel first. */
function reaches(place: Place, { address, mux }: Link): boolean {
  return address !== undefined && (place.mux !== undefined || !mux) && collide(place, { address, mux });
}

/** A bus, and the open ones that a kernel multiplexer can join to it. */
function busesSharingWires(hub: Hub, busId: string): string[] {
  const isBehind = (channel: string, parent: string): boolean =>
    busAndParents(channel).includes(`/dev/${parent}`);
  return [busId, ...[...hub.buses.open.keys()].filter((id) => isBehind(id, busId) || isBehind(busId, id))];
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
    description:
      'It sends no data byte, and reads only at 0x50 to 0x5F, where EEPROMs are. Displays and keypads that are ' +
      'online are listed without being disturbed. Any `i2c-N` can be scanned, configured or not.',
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

      const wired = busesSharingWires(hub, bus);
      const isInUse = (place: Place): boolean =>
        wired.some((id) =>
          devicesOn(hub, id).some(({ link, isTalking }) => isTalking && reaches(place, link)),
        );
      const found = await hub.buses
        .borrowI2c(bus, (i2c) => scanBus(i2c, mux, isInUse))
        .catch((error: unknown) => {
          if (!(error instanceof BusError)) throw error;
          throw new Problem('bus-unavailable', `${error.message} ${error.cure}`, { error: faultOf(error) });
        });
      if (!found) throw new Problem('not-supported', 'This kind of bus has no addresses. Scan an I2C bus.');
      const displayAt = (address: number): string | undefined =>
        wired.flatMap((id) => devicesOn(hub, id)).find(({ link }) => reaches({ address, mux }, link))?.id;
      return { bus, devices: found.map((device) => ({ ...device, display: displayAt(device.address) })) };
    },
  }),
];
