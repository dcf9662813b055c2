import type { RefObject } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

/** For what a click brings up, which may be below the window's edge. It scrolls into view once it is ready. */
export function useInView(isReady: boolean): RefObject<HTMLDivElement | null> {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isReady) element.current?.scrollIntoView({ block: 'nearest' });
  }, [isReady]);
  return element;
}
