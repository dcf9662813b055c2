import type { Scheduler } from '../../drivers/bus/scheduler.js';
import type { Display } from '../display/display.js';
import type { Input } from '../input/input.js';
import type { Buses } from './buses.js';
import { Histogram, type Sample } from './histogram.js';

type Metric = [name: string, help: string, samples: Sample[]];

/**
 * Prometheus metrics. Labels come only from the config and the route table, never from a request. The hot
 * paths only bump plain numbers, and prom-client is loaded at the first scrape.
 */
export class Metrics {
  websocketClients = 0;
  private readonly latency = new Histogram('display');
  private readonly requestTime = new Histogram('route');
  /** By route. */
  private readonly requests = new Map<string, { method: string; status: number; count: number }[]>();

  constructor(
    private readonly displays: ReadonlyMap<string, Display>,
    private readonly inputs: ReadonlyMap<string, Input>,
    private readonly buses: Buses,
  ) {}

  observeLatency(display: string, ms: number): void {
    this.latency.observe(display, ms);
  }

  observeRequest(method: string, route: string, status: number, ms: number): void {
    const counts = this.requests.get(route) ?? [];
    const known = counts.find((one) => one.status === status && one.method === method);
    if (known) known.count++;
    else this.requests.set(route, [...counts, { method, status, count: 1 }]);
    this.requestTime.observe(route, ms);
  }

  async scrape(): Promise<{ contentType: string; text: string }> {
    const { AggregatorRegistry } = await import('prom-client');
    const metrics = [...this.ofServer(), ...this.ofDisplays(), ...this.ofBuses(), ...ofProcess()];
    const registry = AggregatorRegistry.aggregate([metrics.map(asPromClientJson)]);
    return { contentType: registry.contentType, text: await registry.metrics() };
  }

  private ofServer(): Metric[] {
    const requests = [...this.requests].flatMap(([route, counts]) =>
      counts.map(({ method, status, count }): Sample => [{ method, route, status }, count]),
    );
    return [
      ['lcdhub_websocket_clients', 'Open WebSockets.', [[{}, this.websocketClients]]],
      ['lcdhub_write_to_glass_seconds', 'From a change to the display.', this.latency.samples()],
      ['lcdhub_http_request_duration_seconds', 'Time to answer a request.', this.requestTime.samples()],
      ['lcdhub_http_requests_total', 'Requests answered.', requests],
    ];
  }

  private ofDisplays(): Metric[] {
    const { displays, inputs } = this;
    const each = (name: string, help: string, read: (display: Display) => number): Metric => [
      `lcdhub_${name}`,
      help,
      [...displays].map(([id, display]) => [{ display: id }, read(display)]),
    ];
    const keypads = [...inputs].flatMap(([display, input]) =>
      input
        .describe()
        .map(({ status }, keypad): Sample => [{ display, keypad }, Number(status === 'online')]),
    );
    return [
      each('display_up', '1 while the display is online.', (d) => Number(d.panel.status === 'online')),
      each('frames_painted_total', 'Frames sent to the board.', (d) => d.panel.counts.painted),
      each('frames_coalesced_total', 'Frames overtaken by a newer one.', (d) => d.panel.counts.coalesced),
      each('garbled_total', 'Times that a read-back found the panel garbled.', (d) => d.panel.counts.garbled),
      each(
        'transfer_failures_total',
        'Failed transfers and missing replies.',
        (d) => d.connection.link.tally.failed,
      ),
      each(
        'resyncs_total',
        'Times that the board was brought into step and redrawn.',
        (d) => d.panel.counts.resyncs,
      ),
      each('command_queue_depth', 'Device commands waiting or running.', (d) => d.panel.queueDepth),
      each('keys_total', 'Key presses that no prompt took.', (d) => inputs.get(d.id)?.presses ?? 0),
      ['lcdhub_keypad_up', '1 while a keypad is online. They count from 0.', keypads],
    ];
  }

  private ofBuses(): Metric[] {
    const each = (name: string, help: string, read: (scheduler: Scheduler) => number): Metric => [
      `lcdhub_bus_${name}`,
      help,
      [...this.buses.open].map(([id, { bus }]) => [{ bus: id }, read(bus.scheduler)]),
    ];
    return [
      each('bytes_total', 'Bytes on the wire, with I2C addresses.', ({ stats }) => stats.bytes),
      each('errors_total', 'Failed transfers.', ({ stats }) => stats.errors),
      each('busy_seconds_total', 'Time spent in transfers.', ({ stats }) => stats.busyMs / 1000),
      each('queue_depth', 'Transfers waiting for the bus.', ({ waiting }) => waiting),
    ];
  }
}

/** prom-client's own process metrics would wake an idle daemon a hundred times a second. */
function ofProcess(): Metric[] {
  const { user, system } = process.cpuUsage();
  return [
    ['process_resident_memory_bytes', 'Resident memory.', [[{}, process.memoryUsage.rss()]]],
    ['process_cpu_seconds_total', 'User and system time.', [[{}, (user + system) / 1e6]]],
  ];
}

/** The shape of `getMetricsAsJSON`. A metric's type follows from how its name ends. */
function asPromClientJson([name, help, samples]: Metric): object {
  const type = name.endsWith('_total') ? 'counter' : name.endsWith('_seconds') ? 'histogram' : 'gauge';
  const values = samples.map(([labels, value, suffix = '']) => ({
    metricName: name + suffix,
    labels,
    value,
  }));
  return { name, help, type, aggregator: 'first', values };
}
