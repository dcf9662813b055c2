import { signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { LcdhubError, type Preview } from '../../../client/index.js';
import { explain } from '../format.js';
import { newestWins } from '../newest-wins.js';
import { call, whenVisible } from '../state/client.js';
import type { Design } from './design.js';
import { draft } from './draft.js';
import { clamp } from './geometry.js';
import { titleOf } from './kinds.js';

const REST_MS = 40;
/** No event tells of a new value, so a picture that stands still is drawn again this often. */
const POLL_MS = 2000;

interface Drawn {
  /** The last that could be drawn. It stays while a mistake is being typed. */
  picture?: Preview | undefined;
  /** Why it could not be drawn. Unless it `isRefused`, the fault is not the screen's. */
  mistake?: { message: string; widget: number | undefined; isRefused: boolean };
}

export const preview = signal<Drawn>({});

/** The daemon's `widgets[1].template` is `Text 2, template` here. */
function mistakeIn({ widgets }: Design, error: Error): Drawn['mistake'] {
  const field = error instanceof LcdhubError ? error.problem?.errors?.[0]?.field : undefined;
  const index = /^widgets\[(\d+)]/.exec(field ?? '')?.[1];
  const message = explain(error).replace(/widgets\[(\d+)](\.?)/g, (whole, at: string, dot: string) => {
    const widget = widgets[Number(at)];
    return widget ? titleOf(widget, Number(at)) + (dot && ', ') : whole;
  });
  const isRefused = error instanceof LcdhubError && [400, 413].includes(error.status);
  return { message, widget: index === undefined ? undefined : Number(index), isRefused };
}

/** Has the daemon draw the draft whenever it changes, and whenever a marquee or a clock in it moves. */
export function usePreview(display: string): void {
  useEffect(() => {
    const ended = new AbortController();
    const isWanted = (): boolean => !ended.signal.aborted;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let shown = { design: draft.peek().design, sinceMs: performance.now() };

    const draw = newestWins(async () => {
      await whenVisible();
      if (!isWanted()) return;
      const { design, sinceMs } = shown;
      const { name, ...fields } = design;
      const answer = await call('preview', {
        ...fields,
        display,
        afterMs: Math.ceil(performance.now() - sinceMs),
      });
      const isGood = !(answer instanceof Error);
      // With a mistake from the start, the widgets' boxes still need a display to lie on.
      const picture = isGood ? answer : (preview.peek().picture ?? (await call('preview', { display })));
      if (!isWanted()) return;
      preview.value = {
        picture: picture instanceof Error ? undefined : picture,
        ...(!isGood && { mistake: mistakeIn(design, answer) }),
      };
      clearTimeout(timer);
      timer = setTimeout(draw, isGood ? clamp(answer.nextChangeMs ?? POLL_MS, REST_MS, POLL_MS) : POLL_MS);
    }, REST_MS);

    const stopWatching = draft.subscribe(({ design }) => {
      if (design === shown.design) return;
      shown = { design, sinceMs: performance.now() };
      draw();
    });
    draw();
    return () => {
      ended.abort();
      clearTimeout(timer);
      stopWatching();
      preview.value = {};
    };
  }, [display]);
}
