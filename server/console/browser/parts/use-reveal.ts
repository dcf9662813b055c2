import type { RefObject } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

/** For a row of links that may be wider than the page. It keeps the chosen one in sight, and the page where it is. */
export function useReveal(chosen: string): RefObject<HTMLElement | null> {
  const row = useRef<HTMLElement>(null);
  useEffect(() => {
    const { current } = row;
    const link = current?.querySelector<HTMLElement>('[aria-current=true]');
    if (!current || !link) return undefined;
    // Links grow as their pictures arrive. An observer also reports once at its start.
    const observer = new ResizeObserver(() => {
      current.scrollLeft = link.offsetLeft - (current.clientWidth - link.offsetWidth) / 2;
    });
    for (const element of [current, ...current.children]) observer.observe(element);
    return () => {
      observer.disconnect();
    };
  }, [chosen]);
  return row;
}
