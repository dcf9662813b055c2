import { BusError } from '../error.js';
import { firstLine } from '../explain.js';
import { levelsOf, type LineRequest, type Lines } from '../gpio/transport.js';
import type { BusName, BusTypes } from '../kinds.js';
import type { Tracer, Transfer } from './transfer.js';

const hexOf = (values: Iterable<number>): string =>
  Array.from(values, (value) => value.toString(16).toUpperCase().padStart(2, '0')).join(' ');

const errorOf = (error: unknown): string =>
  error instanceof BusError ? `${error.code}: ${error.message}` : firstLine(error);

/** Traces `work` when it has ended, with what `outcome` makes of its result. */
async function traced<T>(
  trace: Tracer,
  transfer: Transfer,
  work: Promise<T>,
  outcome?: (result: T) => Partial<Transfer>,
): Promise<T> {
  try {
    const result = await work;
    trace({ ...transfer, ...outcome?.(result) });
    return result;
  } catch (error) {
    trace({ ...transfer, error: errorOf(error) });
    throw error;
  }
}

const sent = (bytes: Iterable<number>): Transfer => ({
  direction: 'write',
  bytes: hexOf(bytes),
  isOutput: true,
});
const received = (bytes: Iterable<number>): Partial<Transfer> => ({ bytes: hexOf(bytes) });

type Taps = {
  [Name in BusName]: (inner: BusTypes[Name]['transport'], trace: Tracer) => BusTypes[Name]['transport'];
};

/** For each kind of bus, a transport that does what `inner` does and tells `trace` of it. */
export const taps: Taps = {
  i2c: (inner, trace) => ({
    write: (address, bytes) => traced(trace, { ...sent(bytes), address }, inner.write(address, bytes)),
    read: (address, length) =>
      traced(trace, { direction: 'read', address }, inner.read(address, length), received),
    readAfter(address, command, length) {
      const transfer: Transfer = { direction: 'read', address, detail: `after ${hexOf([command])}` };
      return traced(trace, transfer, inner.readAfter(address, command, length), received);
    },
    probe: (address, isBoard) =>
      traced(trace, { direction: 'probe', address }, inner.probe(address, isBoard), (detail) => ({ detail })),
    close: () => inner.close(),
  }),

  serial: (inner, trace) => ({
    open(baudRate, onData) {
      const opening = inner.open(baudRate, (bytes) => {
        trace({ direction: 'read', ...received(bytes) });
        onData(bytes);
      });
      return traced(trace, { direction: 'open', detail: `${baudRate} baud`, isOutput: true }, opening);
    },
    write: (bytes) => traced(trace, sent(bytes), inner.write(bytes)),
    close: () => inner.close(),
  }),

  gpio(inner, trace) {
    const requests = new WeakMap<Lines, LineRequest>();
    return {
      async request(request) {
        const { pins, mode, listener: heard } = request;
        const listener: LineRequest['listener'] = heard && {
          edges(edges) {
            const detail = edges.map(({ pin, high }) => `${pin} ${high ? 'high' : 'low'}`).join(', ');
            trace({ direction: 'edge', pins, detail });
            heard.edges(edges);
          },
          failed(error) {
            trace({ direction: 'edge', pins, error: errorOf(error) });
            heard.failed(error);
          },
        };
        const opening = inner.request({ ...request, ...(listener && { listener }) });
        const lines = await traced(trace, { direction: 'open', pins, detail: mode, isOutput: true }, opening);
        requests.set(lines, request);
        return lines;
      },
      write(lines, steps) {
        const { pins = [], mode } = requests.get(lines) ?? {};
        // Open-drain lines are the rows of a key matrix.
        const transfer = { ...sent(steps.map(levelsOf)), pins, isOutput: mode === 'output' };
        return traced(trace, transfer, inner.write(lines, steps));
      },
      sample(outputs, steps, inputs) {
        const { pins = [] } = requests.get(inputs) ?? {};
        const detail = `with ${requests.get(outputs)?.pins.join(' ') ?? ''} at ${hexOf(steps.map(levelsOf))}`;
        return traced(
          trace,
          { direction: 'read', pins, detail },
          inner.sample(outputs, steps, inputs),
          received,
        );
      },
      read(lines) {
        const { pins = [] } = requests.get(lines) ?? {};
        return traced(trace, { direction: 'read', pins }, inner.read(lines), (levels) => received([levels]));
      },
    };
  },

  evdev: (inner, trace) => ({
    open(listener) {
      const opening = inner.open({
        events(events) {
          const detail = events.map(({ type, code, value }) => `${type} ${code} ${value}`).join(', ');
          trace({ direction: 'event', detail });
          listener.events(events);
        },
        failed(error) {
          trace({ direction: 'event', error: errorOf(error) });
          listener.failed(error);
        },
      });
      return traced(trace, { direction: 'open', isOutput: true }, opening);
    },
    close() {
      inner.close();
    },
  }),
};
