import { h, part, renderer } from './dom.js';
import { keyLayout } from './key-layout.js';
import type { Session } from './session.js';

/** How long a key stays lit on a board that reports no release. */
const FLASH_MS = 250;
const ARROWS: Record<string, string | undefined> = { Up: '▲', Down: '▼', Left: '◀', Right: '▶' };

/** Keys are pressed here on a virtual display, and light up whoever pressed them. */
export function mountKeypad(session: Session): void {
  const keypad = part('keypad');
  const buttons = new Map<string, HTMLButtonElement>();
  const flashes = new Map<string, ReturnType<typeof setTimeout>>();

  const button = (key: string, virtual: boolean): HTMLButtonElement => {
    const face = ARROWS[key] ?? key;
    const className = face.length > 2 ? 'word' : '';
    const made = h('button', { type: 'button', className, ariaLabel: key, disabled: !virtual }, face);
    made.onclick = () => session.act('key', { key });
    buttons.set(key, made);
    return made;
  };
  const render = renderer(keypad, ({ keys, virtual }: { id: string; keys: string[]; virtual: boolean }) => {
    const { columns, cells } = keyLayout(keys);
    buttons.clear();
    keypad.hidden = keys.length === 0;
    keypad.style.setProperty('--columns', String(columns));
    const note = virtual ? [] : [h('p', {}, 'Press them on the board')];
    return [...cells.map((key) => (key === '' ? h('span') : button(key, virtual))), ...note];
  });

  session.on('change', () => {
    if (!session.selected) return;
    const { keys, virtual } = session.selected.capabilities;
    render({ id: session.target, keys, virtual });
  });

  session.on('event', (event) => {
    // The release may be lost with the connection.
    if (event.type === 'disconnected') for (const key of buttons.values()) key.classList.remove('lit');
    if (event.type !== 'key' || event.display !== session.target) return;
    const key = buttons.get(event.key);
    const isDown = event.action !== 'release';
    clearTimeout(flashes.get(event.key));
    if (isDown) key?.classList.add('lit');
    if (isDown && session.selected?.capabilities.heldKeys) return;
    const darken = (): void => key?.classList.remove('lit');
    flashes.set(event.key, setTimeout(darken, FLASH_MS));
  });

  keypad.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = buttons.get(event.key.replace(/^Arrow/, '')) ?? buttons.get(event.key.toUpperCase());
    if (!key || ['Tab', 'Enter'].includes(event.key)) return;
    event.preventDefault();
    if (!event.repeat) key.click();
  };
}
