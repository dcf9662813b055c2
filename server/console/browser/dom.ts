/** The element of the page with this id. */
export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`The page has no ${kind.name} #${id}.`);
}

export function part(id: string): HTMLElement {
  return byId(id, HTMLElement);
}

/** Strings become text nodes, so nothing that a user wrote is ever markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** A row's small button. Its label also names the row, for those who hear the page. */
export function rowButton(verb: string, subject: string, action: () => unknown): HTMLButtonElement {
  const ariaLabel = `${verb} ${subject}`;
  return h('button', { type: 'button', className: 'quiet', ariaLabel, onclick: action }, verb);
}

/** Leaves equal text alone: a live region would read it out again, and a selection would be lost. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Gives a function that rebuilds a container only when its data differs, and keeps the focus in place. */
export function renderer<Data>(container: HTMLElement, build: (data: Data) => Node[]): (data: Data) => void {
  let shown: string | undefined;
  const controls = (): HTMLElement[] => [...container.querySelectorAll<HTMLElement>('a, button')];
  return (data) => {
    const key = JSON.stringify(data);
    if (key === shown) return;
    shown = key;
    const focused = controls().findIndex((control) => control === document.activeElement);
    container.replaceChildren(...build(data));
    if (focused >= 0) (controls()[focused] ?? controls().at(-1))?.focus({ preventScroll: true });
  };
}
