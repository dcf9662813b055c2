import type { Capabilities } from '../../client/index.js';
import { h, part, renderer } from './dom.js';
import type { Session } from './session.js';
import { controlsFor, type Control } from './setting-controls.js';

export function mountSettings(session: Session): void {
  let controls: Control[] = [];
  /** Those whose change is on its way, which the daemon's older value must not move back. */
  const sending = new Set<Control>();
  const shown = new WeakMap<Control, unknown>();

  const sync = (): void => {
    for (const control of controls) {
      const value = session.selected?.settings[control.setting];
      // Setting a menu that is open would undo the user's choice in it.
      if (value === undefined || sending.has(control) || shown.get(control) === value) continue;
      control.set(value);
      shown.set(control, value);
    }
  };

  /** A dragged slider sends one value at a time, and always its last. */
  const send = async (control: Control): Promise<void> => {
    if (sending.has(control)) return;
    sending.add(control);
    for (let sent; String(sent) !== String(control.get()) && controls.includes(control);) {
      sent = control.get();
      await session.act('settings', { [control.setting]: sent });
    }
    sending.delete(control);
    shown.delete(control);
    sync();
  };

  const render = renderer(
    part('settings'),
    ({ capabilities }: { id: string; capabilities: Capabilities }) => {
      controls = controlsFor(capabilities);
      return controls.map((control) => {
        control.element.oninput = () => send(control);
        // A label would pass its clicks to the first of several boxes.
        return h(
          control.setting === 'outputs' ? 'div' : 'label',
          { className: 'setting' },
          control.label,
          control.element,
        );
      });
    },
  );

  session.on('change', () => {
    if (session.selected) render({ id: session.target, capabilities: session.selected.capabilities });
    sync();
  });
  part('repaint').onclick = () => session.act('repaint', {});
}
