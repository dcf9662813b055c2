import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Display, Keypad } from '../../../client/index.js';
import { keyLayout } from '../key-layout.js';
import { act } from '../state/actions.js';
import { isLit } from '../state/lit-keys.js';
import { lacking } from '../state/session.js';

const ARROWS: Record<string, string | undefined> = { Up: '▲', Down: '▼', Left: '◀', Right: '▶' };

/** A press this long is sent with its length, since holding an encoder's button erases. */
const LONG_PRESS_MS = 400;
const LONGEST_PRESS_MS = 5000;

function Key({ display, name, disabled }: { display: string; name: string; disabled: boolean }): VNode {
  const downAtMs = useRef(Infinity);
  const face = ARROWS[name] ?? name;
  const press = ({ detail, timeStamp }: MouseEvent): void => {
    // A click from the keyboard has no pointer, and a detail of 0.
    const holdMs = detail > 0 ? Math.min(Math.round(timeStamp - downAtMs.current), LONGEST_PRESS_MS) : 0;
    void act('key', { key: name, ...(holdMs >= LONG_PRESS_MS && { holdMs }) });
  };
  return (
    <button
      type="button"
      class={[face.length > 2 && 'word', isLit(display, name) && 'lit'].filter(Boolean).join(' ')}
      aria-label={name}
      value={name}
      disabled={disabled}
      onPointerDown={({ timeStamp }) => (downAtMs.current = timeStamp)}
      onClick={press}
    >
      {face}
    </button>
  );
}

function Pad({ display, pad }: { display: string; pad: Keypad }): VNode {
  const { columns, cells } = keyLayout(pad.keys);
  const note = lacking(['keys']) ?? (pad.virtual ? undefined : 'Press them on the board');
  return (
    <div class={columns > 4 ? 'pad keyboard' : 'pad'} style={{ '--columns': columns }}>
      {cells.map((name) => (name ? <Key display={display} name={name} disabled={!!note} /> : <span />))}
      {note && <p>{note}</p>}
    </div>
  );
}

/** While a key has the focus, typing presses keys. */
function pressTyped(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  if (event.ctrlKey || event.metaKey || event.altKey || ['Tab', 'Enter'].includes(event.key)) return;
  const name = event.key.replace(/^Arrow/, '').replace(/^(Backspace|Escape)$/, 'Back');
  const keys = [...event.currentTarget.querySelectorAll<HTMLButtonElement>('button:enabled')];
  const key =
    keys.find(({ value }) => value === name) ?? keys.find(({ value }) => value === name.toUpperCase());
  if (!key) return;
  event.preventDefault();
  if (!event.repeat) key.click();
}

/** The keys of a virtual keypad are pressed here. Those of a real one only light up. */
export function Keypads({ display }: { display: Display }): VNode | null {
  const pads = display.keypads.filter(({ keys }) => keys.length > 0);
  if (pads.length === 0) return null;
  return (
    <div id="keypad" role="group" aria-label="Keypad" onKeyDown={pressTyped}>
      {pads.map((pad) => (
        <Pad display={display.id} pad={pad} />
      ))}
    </div>
  );
}
