import type { Link } from '../../drivers/bus/bus.js';
import { hex } from '../../drivers/bytes.js';
import type { Moved } from '../store/saved.js';
import type { DisplayConfig } from './config.js';
import type { DisplayContext } from './context.js';

/** A saved move holds while the config still describes the board that moved. */
export function applicableMove(moved: Moved | undefined, config: DisplayConfig): Moved | undefined {
  if (moved?.driver !== config.board.name || moved.bus !== config.bus) return undefined;
  return [moved.from, moved.address, moved.fallback].includes(config.address ?? -1) ? moved : undefined;
}

/** Notices that a board has changed its address, has that saved, and warns until the config agrees. */
export class AddressWatch {
  private seen: { address?: number | undefined; fallback?: number | undefined };

  constructor(
    private readonly config: DisplayConfig,
    private readonly link: Link,
    private readonly saved: Moved | undefined,
    private readonly context: DisplayContext,
  ) {
    this.seen = { address: config.address };
    this.check();
  }

  check(): void {
    const { address, fallback } = this.link;
    if (address === this.seen.address && fallback === this.seen.fallback) return;
    this.seen = { address, fallback };
    this.context.changed('soon');
    for (const warning of this.warnings()) this.context.log.warn({ display: this.config.id }, warning);
  }

  warnings(): string[] {
    const { id, address: configured } = this.config;
    const { address, fallback } = this.link;
    if (address === undefined || configured === undefined) return [];
    const until = fallback === undefined ? '' : `, and will be at ${hex(fallback)} after a power cycle`;
    const lasting = fallback ?? address;
    if (address === configured && lasting === configured) return [];
    const cure = lasting === configured ? '' : ` Set displays.${id}.address to ${hex(lasting)}.`;
    return [`Display ${id} is at ${hex(address)}${until}; its config says ${hex(configured)}.${cure}`];
  }

  snapshot(): Moved | undefined {
    const { board, bus, address: from } = this.config;
    const { address, fallback } = this.link;
    if (address === undefined || from === undefined || this.warnings().length === 0) {
      // The move of another board is kept for when the config names that board again.
      return this.saved?.driver === board.name && this.saved.bus === bus ? undefined : this.saved;
    }
    return { driver: board.name, bus, from, address, fallback };
  }
}
