import type { InputOf } from '../../client/index.js';
import { byId, part } from './dom.js';
import type { Session } from './session.js';

type Content = Pick<InputOf<'text'>, 'text' | 'align' | 'overflow'>;

/** Undefined for the first option, which is the daemon's default: the `curl` line stays short. */
function choice(id: string): string | undefined {
  const { selectedIndex, value } = byId(id, HTMLSelectElement);
  return selectedIndex > 0 ? value : undefined;
}

export function mountText(session: Session): void {
  const form = byId('text-form', HTMLFormElement);
  const box = byId('text', HTMLTextAreaElement);
  const content = (): Content =>
    ({ text: box.value, align: choice('align'), overflow: choice('overflow') }) as Content;

  form.onsubmit = (event) => {
    event.preventDefault();
    void session.act('text', content());
  };
  box.onkeydown = (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  };
  part('notify').onclick = () => session.act('notify', content());
  part('clear').onclick = () => session.act('clear', {});
}
