import type { ClientScreen } from './client-screen.js';
import { Light } from './light.js';
import { CAPS, type QUOTAS } from './limits.js';
import type { Item } from './menu/item.js';
import type { Output, Peer } from './peer.js';

/** A command cannot be done. Its message goes to the client after `huh?`. */
export class Refusal extends Error {}

export function refuse(message: string): never {
  throw new Refusal(message);
}

/** Ids are kept, so their length is capped. */
export function checkedId(id: string): string {
  return id.length <= CAPS.idBytes ? id : refuse(`Id is longer than ${CAPS.idBytes} bytes`);
}

/** What one connection owns. */
export class Client implements Peer {
  greeted = false;
  name: string | undefined;
  readonly light = new Light();
  readonly screens = new Map<string, ClientScreen>();
  /** Each key that it has reserved, and whether exclusively. */
  readonly keys = new Map<string, boolean>();
  menu: Item | undefined;
  /** Everything in `menu`, by id. */
  readonly items = new Map<string, Item>();

  constructor(
    readonly number: number,
    readonly output: Output,
    readonly address?: string,
  ) {}

  complain(message: string): void {
    this.output.send(`huh? ${message}`);
  }

  /** Does one part of a command; a refusal is sent, and the command goes on. */
  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.complain(error.message);
    }
  }

  count(things: keyof typeof QUOTAS): number {
    if (things === 'screens') return this.screens.size;
    if (things === 'menu items') return this.items.size;
    let count = 0;
    for (const screen of this.screens.values()) count += screen.partCount;
    return count;
  }
}
