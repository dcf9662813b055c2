import type { Encoding } from '../encoding.js';
import { slide, Speller, type Press } from './editors.js';
import { formatOf } from './formats.js';
import { CHECKBOX_STATES, Item, modulo } from './item.js';

/** Where the person at the keypad is in the clients' menus. */
export class Navigator {
  /** Holds each client's root. */
  readonly main = new Item('_main_', 'menu', 'LCDproc Menu');
  /** What the menu key opens. */
  entry = this.main;
  /** Undefined while the menu is closed. */
  current: Item | undefined;
  speller: Speller | undefined;

  constructor(private readonly encoding: Encoding) {}

  open(): void {
    if (this.main.children.length > 0) this.goTo(this.entry);
  }

  /** An item without a screen of its own is selected in its list. */
  goTo(target: Item | undefined): void {
    const before = this.current;
    const item = target?.opens === false ? target.parent : target;
    if (item !== target && item) item.selected = target;
    else if (item && before?.parent !== item) item.selected = undefined;
    this.current = item;
    this.restartEdit();
    before?.tell('leave');
    item?.tell('enter');
  }

  /** Takes the current item's value afresh. */
  restartEdit(): void {
    const { current } = this;
    const isSpelled = current && current.type !== 'menu' && current.type !== 'slider';
    this.speller = isSpelled ? new Speller(formatOf(current, this.encoding)) : undefined;
  }

  /** With all that is in it. A client's root goes with its last item. */
  remove(item: Item): void {
    const { parent, owner } = item;
    if (!parent || !owner) return;
    if (parent === owner.menu && parent.children.length === 1) {
      this.remove(parent);
      return;
    }
    parent.children.splice(parent.children.indexOf(item), 1);
    for (const [id, other] of owner.items) if (other.isWithin(item)) owner.items.delete(id);
    if (item === owner.menu) owner.menu = undefined;
    if (this.entry.isWithin(item)) this.entry = this.main;
    if (this.current?.isWithin(item)) this.goTo(parent === this.main ? undefined : parent);
    if (this.main.children.length === 0) this.goTo(undefined);
  }

  press(press: Press): void {
    const { current, speller } = this;
    if (!current) return;
    if (current.type === 'menu') {
      this.pressInList(current, press);
      return;
    }
    const exit = speller ? speller.press(press) : slide(current, press);
    if (exit) this.follow(current, current[exit] ?? '_close_');
  }

  private pressInList(menu: Item, { move }: Press): void {
    const { items, index } = menu.list;
    const item = items[index];
    if (move === 'Back')
      this.follow(menu, (item?.opens === false ? item.prev : undefined) ?? menu.prev ?? '_close_');
    else if (!item || !move) return;
    else if (move === 'Up' || move === 'Down')
      menu.selected = items.at((index + (move === 'Up' ? -1 : 1)) % items.length);
    else if (item.opens) {
      if (move === 'Enter' || (move === 'Right' && item.type === 'menu')) this.goTo(item);
    } else {
      if (item.type !== 'action') {
        item.number = modulo(item.number + (move === 'Left' ? -1 : 1), item.choices.length);
        item.tell('update', item.type === 'ring' ? item.number : CHECKBOX_STATES[item.number]);
      } else if (move === 'Enter') item.tell('select');
      if (move === 'Enter') this.follow(menu, item.next ?? '_none_');
    }
  }

  /** From the open menu or editor. A target that has been deleted counts as `_close_`. */
  private follow(from: Item, target: string): void {
    if (target === '_none_') return;
    const above = from === this.entry ? undefined : from.parent;
    this.goTo(target === '_quit_' ? undefined : (from.owner?.items.get(target) ?? above));
  }
}
