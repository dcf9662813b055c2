import { signal } from '@preact/signals';
import { displays, events } from './session.js';

/** How long a key stays lit on a board that reports no release. */
const FLASH_MS = 250;

const lit = signal<readonly string[]>([]);

export function isLit(display: string, key: string): boolean {
  return lit.value.includes(`${display} ${key}`);
}

/** Keys light up whoever pressed them. */
export function followKeys(): void {
  const flashes = new Map<string, ReturnType<typeof setTimeout>>();
  events.listen((event) => {
    // The release may be lost with the connection.
    if (event.type === 'disconnected') lit.value = [];
    if (event.type !== 'key') return;
    const name = `${event.display} ${event.key}`;
    const others = (): string[] => lit.value.filter((other) => other !== name);
    const isDown = event.action !== 'release';
    clearTimeout(flashes.get(name));
    if (isDown) lit.value = [...others(), name];
    if (isDown && displays.value.find(({ id }) => id === event.display)?.capabilities.heldKeys) return;
    flashes.set(
      name,
      setTimeout(() => (lit.value = others()), FLASH_MS),
    );
  });
}
