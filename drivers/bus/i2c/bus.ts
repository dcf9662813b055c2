import type { Clock } from '../../clock.js';
import type { MuxChannel } from '../bus.js';
import { BusError } from '../error.js';
import { retry } from '../retry.js';
import { Scheduler, type Turn } from '../scheduler.js';
import type { I2cTransport, Presence } from './transport.js';

const STUCK_CURE =
  'Look for a short circuit or a device that holds a line low, and power-cycle the boards on this bus.';

/** Where a device is on a bus. */
export interface Place {
  address: number;
  mux?: MuxChannel | undefined;
}

interface Member extends Place {
  hasKeypad: boolean;
  /** Where a power cycle may move it. */
  fallback?: number | undefined;
}

/** Whether a transfer to one place would also reach the other. */
export function collide(a: Place, b: Place): boolean {
  if (a.address !== b.address) return false;
  return !a.mux || !b.mux || (a.mux.address === b.mux.address && a.mux.channel === b.mux.channel);
}

/** Nine clocks a byte, the address included, and two for START and STOP. */
export function i2cWireMs(dataBytes: number, clockHz: number): number {
  return (((dataBytes + 1) * 9 + 2) * 1000) / clockHz;
}

/** One I2C bus: its scheduler, its multiplexers, and who is on it. */
export class I2cBus {
  readonly scheduler: Scheduler;
  readonly members = new Set<Member>();
  /** Multiplexers that may have a channel connected. At start-up, that is any of them. */
  private readonly openMuxes = new Set<number>();
  /** What the last `probe` found free. A board that answers there next has just moved in. */
  private vacant: Place[] = [];

  constructor(
    readonly device: string,
    readonly clockHz: number,
    private readonly transport: I2cTransport,
    readonly clock: Clock,
  ) {
    this.scheduler = new Scheduler(device, clock, STUCK_CURE);
  }

  join(member: Member): void {
    this.members.add(member);
    if (member.mux) this.openMuxes.add(member.mux.address);
  }

  /** One turn: channel selection, then transfers of these `lengths`, with nothing in between. */
  transfer<T>(
    route: Omit<Turn, 'wireMs'> & { mux?: MuxChannel | undefined; onRetry?: () => void },
    lengths: readonly number[],
    work: (transport: I2cTransport) => Promise<T>,
  ): Promise<T> {
    const wireMs = lengths.reduce((sum, length) => sum + i2cWireMs(length, this.clockHz), 0);
    return this.scheduler.run({ urgent: route.urgent, holdsUpPoll: route.holdsUpPoll, wireMs }, async () => {
      if (route.mux) await this.select(route.mux, route.onRetry);
      for (const length of lengths) this.scheduler.count(length + 1);
      return work(this.transport);
    });
  }

  /** Looks for a board that changes its address, or whether the address that it should take is free. */
  async probe(place: Place): Promise<Presence> {
    const expected = [...this.members].flatMap(({ address, fallback, mux }) =>
      fallback === undefined ? [] : [address, fallback].map((one) => ({ address: one, mux })),
    );
    const isBoard = [...expected, ...this.vacant].some((known) => collide(known, place));
    const presence = await this.look(place, isBoard);
    this.vacant = presence === 'absent' ? [place] : [];
    return presence;
  }

  /** A probe of whatever is there. Without `mux`, every channel is disconnected first, so that only the trunk answers. */
  look({ address, mux }: Place, isBoard = false): Promise<Presence> {
    return this.transfer({ mux, urgent: false }, [0], async (transport) => {
      if (!mux) await this.disconnectMuxes();
      return transport.probe(address, isBoard);
    });
  }

  close(): Promise<void> {
    return this.scheduler.run({ urgent: false, wireMs: 0 }, () => this.transport.close());
  }

  /** Selects on every turn: a remembered channel would send text to the wrong glass after a glitch. */
  private async select({ address, channel }: MuxChannel, onRetry?: () => void): Promise<void> {
    await this.disconnectMuxes(address);
    this.openMuxes.add(address);
    await this.setChannels(address, 1 << channel, onRetry);
  }

  private async disconnectMuxes(except?: number): Promise<void> {
    for (const address of this.openMuxes) {
      if (address === except) continue;
      try {
        await this.setChannels(address, 0);
        this.openMuxes.delete(address);
      } catch (error) {
        // An unplugged multiplexer connects nothing, and must not take the others down.
        if (!(error instanceof BusError && error.code === 'no-answer')) throw error;
      }
    }
  }

  private setChannels(address: number, mask: number, onRetry?: () => void): Promise<void> {
    return retry(() => {
      this.scheduler.count(2);
      return this.transport.write(address, Uint8Array.of(mask));
    }, onRetry);
  }
}
