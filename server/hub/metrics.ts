import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Scheduler } from '../../drivers/bus/scheduler.js';
import type { Display } from '../display/display.js';
import type { Input } from '../input/input.js';
import type { Buses } from './buses.js';

type Sample = [labels: Record<string, string>, value: number];

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5];

/** Prometheus metrics. Labels come only from the config and the route table, never from a request. */
export class Metrics {
  readonly registry = new Registry();
  readonly websocketClients = new Gauge({
    name: 'lcdhub_websocket_clients',
    help: 'Open WebSockets.',
    registers: [this.registry],
  });

  private readonly latency = this.histogram('write_to_glass', 'From a change to the glass.', 'display');
  private readonly requestTime = this.histogram(
    'http_request_duration',
    'Time to answer a request.',
    'route',
  );
  private readonly requests = new Counter({
    name: 'lcdhub_http_requests_total',
    help: 'Requests answered.',
    labelNames: ['method', 'route', 'status'],
    registers: [this.registry],
  });

  constructor(displays: ReadonlyMap<string, Display>, inputs: ReadonlyMap<string, Input>, buses: Buses) {
    const perDisplay = (name: string, help: string, read: (display: Display) => number): void => {
      const samples = (): Sample[] => [...displays].map(([id, display]) => [{ display: id }, read(display)]);
      this.collected(`lcdhub_${name}`, help, ['display'], samples);
    };
    perDisplay('display_up', '1 while the display is online.', (d) => Number(d.panel.status === 'online'));
    perDisplay('frames_painted_total', 'Frames sent to the board.', (d) => d.panel.counts.painted);
    perDisplay('frames_coalesced_total', 'Frames overtaken by a newer one.', (d) => d.panel.counts.coalesced);
    perDisplay(
      'garbled_total',
      'Times that a read-back found the panel garbled.',
      (d) => d.panel.counts.garbled,
    );
    perDisplay(
      'transfer_failures_total',
      'Failed transfers and missing replies.',
      (d) => d.connection.link.tally.failed,
    );
    perDisplay(
      'resyncs_total',
      'Times that the board was brought into step and redrawn.',
      (d) => d.panel.counts.resyncs,
    );
    perDisplay('command_queue_depth', 'Device commands waiting or running.', (d) => d.panel.queueDepth);
    perDisplay('keys_total', 'Key presses that no prompt took.', (d) => inputs.get(d.id)?.presses ?? 0);

    this.collected(
      'lcdhub_keypad_up',
      '1 while a keypad is online. They count from 0.',
      ['display', 'keypad'],
      () =>
        [...inputs].flatMap(([display, input]) =>
          input
            .describe()
            .map(({ status }, index): Sample => [
              { display, keypad: String(index) },
              Number(status === 'online'),
            ]),
        ),
    );

    const perBus = (name: string, help: string, read: (scheduler: Scheduler) => number): void => {
      const samples = (): Sample[] =>
        [...buses.open].map(([id, { bus }]) => [{ bus: id }, read(bus.scheduler)]);
      this.collected(`lcdhub_bus_${name}`, help, ['bus'], samples);
    };
    perBus('bytes_total', 'Bytes on the wire, with I2C addresses.', ({ stats }) => stats.bytes);
    perBus('errors_total', 'Failed transfers.', ({ stats }) => stats.errors);
    perBus('busy_seconds_total', 'Time spent in transfers.', ({ stats }) => stats.busyMs / 1000);
    perBus('queue_depth', 'Transfers waiting for the bus.', ({ waiting }) => waiting);

    // prom-client's own process metrics would wake an idle daemon a hundred times a second.
    this.collected('process_resident_memory_bytes', 'Resident memory.', [], () => [
      [{}, process.memoryUsage.rss()],
    ]);
    this.collected('process_cpu_seconds_total', 'User and system time.', [], () => {
      const { user, system } = process.cpuUsage();
      return [[{}, (user + system) / 1e6]];
    });
  }

  observeLatency(display: string, ms: number): void {
    this.latency.observe({ display }, ms / 1000);
  }

  observeRequest(method: string, route: string, status: number, ms: number): void {
    this.requests.inc({ method, route, status });
    this.requestTime.observe({ route }, ms / 1000);
  }

  private histogram(name: string, help: string, label: string): Histogram {
    const registers = [this.registry];
    return new Histogram({
      name: `lcdhub_${name}_seconds`,
      help,
      labelNames: [label],
      buckets: SECONDS,
      registers,
    });
  }

  /** Read at each scrape, so that the hot paths only bump plain numbers. */
  private collected(name: string, help: string, labelNames: string[], samples: () => Sample[]): void {
    const collect = (): void => {
      metric.reset();
      for (const [labels, value] of samples()) metric.inc(labels, value);
    };
    const options = { name, help, labelNames, collect, registers: [this.registry] };
    const metric = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
  }
}
