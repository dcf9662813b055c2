import { signal } from '@preact/signals';
import { newestWins } from '../newest-wins.js';
import { call, whenVisible } from './client.js';
import { changes, displays } from './session.js';

/** Up to 25 pictures a second, which is more than liquid crystal can follow. */
const REST_MS = 40;

/** The newest picture of each display, as SVG. */
export const images = signal<ReadonlyMap<string, string>>(new Map());

function fetcherFor(display: string): () => void {
  return newestWins(async () => {
    await whenVisible();
    const svg = await call('getImage', { display });
    if (svg instanceof Error || svg === images.value.get(display)) return;
    images.value = new Map(images.value).set(display, svg);
  }, REST_MS);
}

export function followImages(): void {
  const fetchers = new Map<string, () => void>();
  changes.listen((changed) => {
    for (const { id } of displays.value) {
      if (!fetchers.has(id)) fetchers.set(id, fetcherFor(id));
      if ((changed ?? id) === id) fetchers.get(id)?.();
    }
  });
}
