import { newestWins } from './newest-wins.js';
import type { Session } from './session.js';

/** Up to 25 pictures a second, which is more than liquid crystal can follow. */
const REST_MS = 40;

/** Calls `show` with each new picture of each display, as a URL. In an `img`, an SVG can run nothing. */
export function watchImages(session: Session, show: (id: string, url: string) => void): void {
  const fetchers = new Map<string, () => void>();
  const fetcherFor = (id: string): (() => void) =>
    newestWins(async () => {
      // Never comes while the tab is hidden, which spares the Pi.
      await new Promise(requestAnimationFrame);
      const svg = await session.read('getImage', id);
      if (svg !== undefined) show(id, `data:image/svg+xml,${encodeURIComponent(svg)}`);
    }, REST_MS);

  session.on('change', (changed) => {
    for (const { id } of session.displays) {
      if (!fetchers.has(id)) fetchers.set(id, fetcherFor(id));
      if ((changed ?? id) === id) fetchers.get(id)?.();
    }
  });
}
