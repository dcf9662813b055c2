import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Widget } from '../../../client/index.js';
import { choose, draft, removeWidget, replaceWidget, undo } from './draft.js';
import { boxOf, clamp, moved, resized, type Box, type Size, type Step } from './geometry.js';
import { titleOf } from './kinds.js';
import { preview } from './preview.js';

const ARROWS: Record<string, Step | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

function placed({ row, col, width, height }: Box): { gridArea: string } {
  return { gridArea: `${row + 1} / ${col + 1} / span ${height} / span ${width}` };
}

function WidgetBox({ widget, index, size }: { widget: Widget; index: number; size: Size }): VNode {
  const { design, chosen } = draft.value;
  const box = boxOf(widget, design.widgets, size);
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLElement }): void => {
    const step = ARROWS[event.key];
    if (step)
      replaceWidget(
        index,
        event.shiftKey ? resized(widget, box, step, size) : moved(widget, step, size),
        'keys',
      );
    else if (event.key === 'Delete' || event.key === 'Backspace') {
      const { previousElementSibling, parentElement } = event.currentTarget;
      removeWidget(index);
      // The last box is the one that leaves the page, and the focus must not leave with it.
      if (index > 0 || design.widgets.length === 1)
        ((previousElementSibling ?? parentElement) as HTMLElement).focus();
    } else if (event.key === 'Enter')
      document.querySelector<HTMLElement>('#widget :is(textarea, input)')?.focus();
    else return;
    event.preventDefault();
  };
  return (
    <button
      type="button"
      class={preview.value.mistake?.widget === index ? 'box wrong' : 'box'}
      // Small boxes lie on top, so that a large one never keeps the pointer from them.
      style={{ ...placed(box), zIndex: size.cols * size.rows - box.width * box.height }}
      data-index={index}
      aria-label={`${titleOf(widget, index)} at row ${box.row}, column ${box.col}, ${box.width} by ${box.height}`}
      aria-describedby="canvas-help"
      aria-pressed={index === chosen}
      onFocus={() => {
        if (index !== chosen) choose(index);
      }}
      onKeyDown={onKeyDown}
    />
  );
}

/** Starts a drag on a box, on the chosen box's corner or on empty cells. Gives what to do as the pointer moves. */
function startDrag(on: HTMLElement, from: Step, size: Size): (step: Step) => void {
  const { widgets } = draft.value.design;
  const index = Number(on.dataset.index);
  const widget = widgets[index];
  if (!widget) {
    const [x, y] = [clamp(Math.floor(from.x), 0, size.cols - 1), clamp(Math.floor(from.y), 0, size.rows - 1)];
    return (step) => {
      const toX = clamp(Math.floor(from.x + step.x), 0, size.cols - 1);
      const toY = clamp(Math.floor(from.y + step.y), 0, size.rows - 1);
      const [width, height] = [Math.abs(toX - x) + 1, Math.abs(toY - y) + 1];
      choose(undefined, { col: Math.min(x, toX), row: Math.min(y, toY), width, height });
    };
  }
  choose(index);
  const box = boxOf(widget, widgets, size);
  const isCorner = on.classList.contains('corner');
  return ({ x, y }) => {
    const step = { x: Math.round(x), y: Math.round(y) };
    const next = isCorner ? resized(widget, box, step, size) : moved(widget, step, size);
    replaceWidget(index, step.x === 0 && step.y === 0 ? widget : next, 'drag');
  };
}

/** The widgets' boxes, laid over the picture's cells. */
export function Canvas({ size }: { size: Size }): VNode {
  const { design, chosen, marked } = draft.value;
  const drag = useRef<{ pointerId: number; from: Step; follow: (step: Step) => void } | undefined>(undefined);
  const widget = chosen === undefined ? undefined : design.widgets[chosen];

  type Pointer = PointerEvent & { currentTarget: HTMLElement };
  const cellAt = ({ clientX, clientY, currentTarget }: Pointer): Step => {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    return { x: ((clientX - left) / width) * size.cols, y: ((clientY - top) / height) * size.rows };
  };
  const follow = (event: Pointer): void => {
    if (drag.current?.pointerId !== event.pointerId) return;
    const [at, { from }] = [cellAt(event), drag.current];
    drag.current.follow({ x: at.x - from.x, y: at.y - from.y });
  };
  const begin = (event: Pointer): void => {
    if (event.button !== 0 || !event.isPrimary || !(event.target instanceof HTMLElement)) return;
    const from = cellAt(event);
    drag.current = { pointerId: event.pointerId, from, follow: startDrag(event.target, from, size) };
    event.currentTarget.setPointerCapture(event.pointerId);
    follow(event);
    // The arrow keys go on from here. Safari gives a button no focus when it is clicked.
    event.preventDefault();
    const box = event.currentTarget.querySelector<HTMLElement>(
      `.box[data-index="${draft.value.chosen ?? ''}"]`,
    );
    (box ?? event.currentTarget).focus({ preventScroll: true });
  };

  return (
    <div
      id="canvas"
      role="group"
      aria-label="Widgets on the display"
      tabIndex={-1}
      style={{ '--cols': size.cols, '--rows': size.rows }}
      onPointerDown={begin}
      onPointerMove={follow}
      onLostPointerCapture={() => (drag.current = undefined)}
      onKeyDown={(event) => {
        if (event.key !== 'z' || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        undo();
      }}
    >
      {design.widgets.map((one, index) => (
        <WidgetBox key={index} widget={one} index={index} size={size} />
      ))}
      {widget && widget.type !== 'icon' && (
        <span class="corner" data-index={chosen} style={placed(boxOf(widget, design.widgets, size))} />
      )}
      {marked && <span class="marked" style={placed(marked)} />}
    </div>
  );
}
