import { h, part, renderer } from './dom.js';
import { keyLayout } from './key-layout.js';
import type { Session } from './session.js';

/** How long a key stays lit on a board that reports no release. */
const FLASH_MS = 250;
const ARROWS: Record<string, string | undefined> = { Up: '▲', Down: '▼', Left: '◀', Right: '▶' };

/** A press this long is sent with its length, since holding an encoder's button erases. */
const LONG_PRESS_MS = 400;
const LONGEST_PRESS_MS = 5000;

interface Pad {
  keys: string[];
  virtual: boolean;
}

/** The keys of a virtual keypad are pressed here, and all keys light up whoever pressed them. */
export function mountKeypad(session: Session): void {
  const keypad = part('keypad');
  const flashes = new Map<string, ReturnType<typeof setTimeout>>();
  const buttons = (key?: string): HTMLButtonElement[] =>
    [...keypad.querySelectorAll('button')].filter(({ value }) => value === (key ?? value));

  const button = (key: string, virtual: boolean): HTMLButtonElement => {
    const face = ARROWS[key] ?? key;
    const className = face.length > 2 ? 'word' : '';
    const made = h(
      'button',
      { type: 'button', className, ariaLabel: key, value: key, disabled: !virtual },
      face,
    );
    let downAtMs = Infinity;
    made.onpointerdown = (event) => (downAtMs = event.timeStamp);
    made.onclick = (event) => {
      // A click from the keyboard has no pointer, and a detail of 0.
      const holdMs =
        event.detail > 0 ? Math.min(Math.round(event.timeStamp - downAtMs), LONGEST_PRESS_MS) : 0;
      return session.act('key', { key, ...(holdMs >= LONG_PRESS_MS && { holdMs }) });
    };
    return made;
  };
  const pad = ({ keys, virtual }: Pad): HTMLElement => {
    const { columns, cells } = keyLayout(keys);
    const note = virtual ? [] : [h('p', {}, 'Press them on the board')];
    const className = columns > 4 ? 'pad keyboard' : 'pad';
    const made = h(
      'div',
      { className },
      ...cells.map((key) => (key === '' ? h('span') : button(key, virtual))),
      ...note,
    );
    made.style.setProperty('--columns', String(columns));
    return made;
  };
  const render = renderer(keypad, ({ pads }: { id: string; pads: Pad[] }) => {
    keypad.hidden = pads.length === 0;
    return pads.map(pad);
  });

  session.on('change', () => {
    if (!session.selected) return;
    const pads = session.selected.keypads.map(({ keys, virtual }) => ({ keys, virtual }));
    render({ id: session.target, pads: pads.filter(({ keys }) => keys.length > 0) });
  });

  session.on('event', (event) => {
    // The release may be lost with the connection.
    if (event.type === 'disconnected') for (const key of buttons()) key.classList.remove('lit');
    if (event.type !== 'key' || event.display !== session.target) return;
    const lit = buttons(event.key);
    const isDown = event.action !== 'release';
    clearTimeout(flashes.get(event.key));
    if (isDown) for (const key of lit) key.classList.add('lit');
    if (isDown && session.selected?.capabilities.heldKeys) return;
    const darken = (): void => {
      for (const key of lit) key.classList.remove('lit');
    };
    flashes.set(event.key, setTimeout(darken, FLASH_MS));
  });

  keypad.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const name = event.key.replace(/^Arrow/, '').replace(/^(Backspace|Escape)$/, 'Back');
    const key = [...buttons(name), ...buttons(name.toUpperCase())].find(({ disabled }) => !disabled);
    if (!key || ['Tab', 'Enter'].includes(event.key)) return;
    event.preventDefault();
    if (!event.repeat) key.click();
  };
}
