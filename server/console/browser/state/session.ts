// What the page knows of the daemon. `connection.ts` keeps it current.
import { computed, signal } from '@preact/signals';
import type { Display, LcdhubEvent, Token } from '../../../client/index.js';
import { route } from './route.js';

export type Scope = Token['scopes'][number];

class Channel<Message> {
  private readonly listeners = new Set<(message: Message) => void>();

  /** Gives the function that ends it. */
  listen(listener: (message: Message) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  send(message: Message): void {
    for (const listener of this.listeners) listener(message);
  }
}

export const events = new Channel<LcdhubEvent>();
/** Something about this display may have changed; without an id, about any. */
export const changes = new Channel<string | undefined>();

/** Undefined until the daemon has let this page in. */
export const access = signal<Token>();
export const displays = signal<readonly Display[]>([]);

export const selected = computed(
  () => displays.value.find(({ id }) => id === route.value.display) ?? displays.value.at(0),
);

/** The id that actions go to. A token that cannot read has typed it in, or is made for that display. */
export const target = computed(
  () => selected.value?.id ?? (route.value.display || (access.value?.displays?.[0] ?? '')),
);

/** Why this token may not do what needs these scopes, or undefined if it may. */
export function lacking(needs: readonly Scope[]): string | undefined {
  const missing = needs.filter((scope) => !access.value?.scopes.includes(scope));
  if (missing.length === 0) return undefined;
  return `This token lacks the ${missing.join(' and ')} ${missing.length > 1 ? 'scopes' : 'scope'}`;
}
