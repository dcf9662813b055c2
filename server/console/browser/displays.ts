import { byId, h, part, renderer, setText } from './dom.js';
import { watchImages } from './images.js';
import type { Session } from './session.js';

/** The picture of every display, and the choice among them, which the URL's fragment holds. */
export function mountDisplays(session: Session): void {
  const glass = byId('glass', HTMLImageElement);
  const typedId = byId('blind-id', HTMLInputElement);
  const thumbnails = new Map<string, HTMLImageElement>();
  const thumbnail = (id: string): HTMLImageElement => {
    const image = thumbnails.get(id) ?? h('img', { alt: '' });
    thumbnails.set(id, image);
    return image;
  };
  const showGlass = (): void => {
    const src = thumbnails.get(session.target)?.src;
    if (src && src !== glass.src) glass.src = src;
  };
  glass.onload = () => {
    glass.style.setProperty('--width', `${glass.naturalWidth}px`);
  };

  const render = renderer(part('displays'), (tabs: { id: string; status: string; current: boolean }[]) =>
    tabs.map(({ id, status, current }) => {
      const label = h('span', { className: 'state' }, status === 'online' ? id : `${id} (${status})`);
      label.dataset.state = status;
      return h('a', { href: `#/${id}`, ariaCurrent: String(current) }, thumbnail(id), label);
    }),
  );

  let revealedId: string | undefined;
  const revealChosen = (): void => {
    const tab = thumbnails.get(session.target)?.parentElement;
    if (!tab?.offsetWidth || revealedId === session.target) return;
    revealedId = session.target;
    part('displays').scrollLeft = tab.offsetLeft - (part('displays').clientWidth - tab.offsetWidth) / 2;
  };

  watchImages(session, (id, url) => {
    if (thumbnail(id).src !== url) thumbnail(id).src = url;
    showGlass();
    revealChosen();
  });
  session.on('change', () => {
    const { displays, target, blindness } = session;
    render(displays.map(({ id, status }) => ({ id, status, current: id === target })));
    part('displays').hidden = displays.length < 2;
    part('console').classList.toggle('blind', displays.length === 0);
    part('blind').hidden = displays.length > 0;
    setText(part('blind-cause'), blindness ?? 'The daemon has listed none that this page may use.');
    showGlass();
  });

  const followUrl = (): void => {
    typedId.value = location.hash.slice(2);
    session.select(typedId.value);
  };
  addEventListener('hashchange', followUrl);
  followUrl();
  typedId.oninput = () => {
    history.replaceState(null, '', `#/${typedId.value.trim()}`);
    session.select(typedId.value.trim());
  };
}
