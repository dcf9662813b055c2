import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { DOT_COLS, DOT_ROWS, hasDot } from '../parts/pictures.js';

const STEPS: Record<string, number | undefined> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  ArrowUp: -DOT_COLS,
  ArrowDown: DOT_COLS,
};

interface Props {
  rows: readonly number[];
  setDot: (row: number, col: number, isOn: boolean) => void;
}

/** One cell's dots, to draw on with a mouse, a finger or the keyboard. It is one stop for the Tab key. */
export function DotGrid({ rows, setDot }: Props): VNode {
  const [stop, setStop] = useState(0);
  /** What a drag turns dots into: the opposite of the one that it began on. */
  const pen = useRef<boolean | undefined>(undefined);
  useEffect(() => {
    const ended = new AbortController();
    for (const type of ['pointerup', 'pointercancel'])
      addEventListener(type, () => (pen.current = undefined), { signal: ended.signal });
    return () => {
      ended.abort();
    };
  }, []);

  const dot = (index: number): VNode => {
    const [row, col] = [Math.floor(index / DOT_COLS), index % DOT_COLS];
    const isOn = hasDot(rows, row, col);
    return (
      <button
        type="button"
        aria-label={`Row ${row}, column ${col}`}
        aria-pressed={isOn}
        tabIndex={index === stop ? 0 : -1}
        onFocus={() => {
          setStop(index);
        }}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          // A finger is captured by the dot that it lands on, and would enter no other.
          event.currentTarget.releasePointerCapture(event.pointerId);
          setDot(row, col, (pen.current = !isOn));
        }}
        onPointerEnter={() => {
          if (pen.current !== undefined) setDot(row, col, pen.current);
        }}
        onClick={({ detail }) => {
          // A click from the keyboard has no count; a pointer's has been handled.
          if (detail === 0) setDot(row, col, !isOn);
        }}
        onKeyDown={(event) => {
          const step = STEPS[event.key];
          if (step === undefined) return;
          event.preventDefault();
          event.currentTarget.parentElement?.querySelectorAll('button')[index + step]?.focus();
        }}
      />
    );
  };
  return (
    <div id="dots" role="group" aria-label="Dots: arrow keys move, space switches">
      {Array.from({ length: DOT_COLS * DOT_ROWS }, (_, index) => dot(index))}
    </div>
  );
}
