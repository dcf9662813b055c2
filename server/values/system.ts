import { readFileSync, statfsSync } from 'node:fs';
import { freemem, hostname, loadavg, networkInterfaces, totalmem, uptime } from 'node:os';
import { orElse } from '../../drivers/or-else.js';

/** Docker's and other virtual networks, whose addresses are of no use to the owner. */
const VIRTUAL_INTERFACE = /^(docker|br-|veth|virbr)/;

function interfaces(): Record<string, string> {
  const named = Object.entries(networkInterfaces()).flatMap(([name, addresses = []]) => {
    const found = addresses.find(({ family, internal }) => family === 'IPv4' && !internal);
    return found ? [[name, found.address] as const] : [];
  });
  return Object.fromEntries(named);
}

/** The address of the interface that has the default route. */
export function ip(): string | undefined {
  const all = interfaces();
  const routed = /^(\S+)\s+00000000\s/m.exec(orElse(() => readFileSync('/proc/net/route', 'utf8'), ''))?.[1];
  return all[routed ?? ''] ?? Object.entries(all).find(([name]) => !VIRTUAL_INTERFACE.test(name))?.[1];
}

function diskPercent(): number {
  // As `df` counts it, without the blocks that are reserved for root.
  const { blocks, bfree, bavail } = statfsSync('/');
  return Math.ceil((100 * (blocks - bfree)) / (blocks - bfree + bavail));
}

/** The built-in value `system`. Each field is a read of kernel memory, which takes microseconds. */
export class SystemReader {
  private cpu = { busy: 0, total: 0, percent: 0 };

  private readonly readers: Record<string, () => unknown> = {
    hostname,
    ip,
    interfaces,
    cpuTemp: () =>
      Math.round(Number(readFileSync('/sys/class/thermal/thermal_zone0/temp', 'utf8')) / 100) / 10,
    cpuPercent: () => this.cpuPercent(),
    load: () => Math.round((loadavg()[0] ?? 0) * 100) / 100,
    memoryPercent: () => Math.round(100 * (1 - freemem() / totalmem())),
    diskPercent,
    uptime: () => Math.floor(uptime()),
  };

  readonly fields = Object.keys(this.readers);

  /** Not every machine has every reading: a PC may have no thermal zone, and macOS has no /proc. */
  read(field: string): unknown {
    return this.fields.includes(field) ? orElse(() => this.readers[field]?.(), undefined) : undefined;
  }

  /** Since the last reading, or at first since boot. */
  private cpuPercent(): number {
    const [line = ''] = readFileSync('/proc/stat', 'utf8').split('\n', 1);
    // After the label: user, nice, system, idle, iowait, irq, softirq and steal, in hundredths of a second.
    const ticks = line.split(/ +/).slice(1, 9).map(Number);
    const total = ticks.reduce((sum, count) => sum + count, 0);
    const busy = total - (ticks[3] ?? 0) - (ticks[4] ?? 0);
    const { cpu } = this;
    if (total - cpu.total >= 50)
      this.cpu = { busy, total, percent: Math.round((100 * (busy - cpu.busy)) / (total - cpu.total)) };
    return this.cpu.percent;
  }
}
