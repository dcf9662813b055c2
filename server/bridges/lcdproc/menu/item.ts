import type { Peer } from '../peer.js';
import { clamp } from '../tokens.js';

export const ITEM_TYPES = ['menu', 'action', 'checkbox', 'ring', 'slider', 'numeric', 'alpha', 'ip'] as const;
export type ItemType = (typeof ITEM_TYPES)[number];
export const CHECKBOX_STATES = ['off', 'on', 'gray'];

/** LCDd's limit for ids and text in events. */
const EVENT_BYTES = 40;

/** An entry of a menu. Each type uses some of the fields, and its texts are still the client's bytes. */
export class Item {
  hidden = false;
  /** An item's id, `_close_`, `_quit_` or `_none_`. */
  prev: string | undefined;
  next: string | undefined;
  readonly children: Item[] = [];
  selected: Item | undefined;
  /** A slider's or numeric's value, or the index of a checkbox's or ring's. */
  number = 0;
  min = 0;
  max = 100;
  step = 1;
  minText = '';
  maxText = '';
  allowGray = false;
  /** A ring's, with tabs between them. */
  strings = '';
  /** An alpha's or ip's value. */
  string = '';
  minLength = 0;
  maxLength = 10;
  passwordChar = '';
  allowCaps = true;
  allowNoncaps = false;
  allowNumbers = true;
  allowedExtra = '-./';
  v6 = false;

  constructor(
    readonly id: string,
    readonly type: ItemType,
    public text: string,
    /** The main menu has neither. */
    readonly parent?: Item,
    readonly owner?: Peer & { menu: Item | undefined; items: Map<string, Item> },
  ) {
    if (type === 'slider') this.number = 25;
    if (type === 'ip') this.string = '192.168.1.245';
    parent?.children.push(this);
  }

  /** It has a screen of its own, rather than acting in its menu's list. */
  get opens(): boolean {
    return this.type !== 'action' && this.type !== 'checkbox' && this.type !== 'ring';
  }

  get choices(): string[] {
    if (this.type === 'checkbox') return CHECKBOX_STATES.slice(0, this.allowGray ? 3 : 2);
    return this.strings.split('\t');
  }

  /** The children that are shown, and the index of the selected one. */
  get list(): { items: Item[]; index: number } {
    const items = this.children.filter(({ hidden }) => !hidden);
    return {
      items,
      index: Math.max(
        0,
        items.findIndex((item) => item === this.selected),
      ),
    };
  }

  /** Brings the value back within what the other fields allow. */
  settle(): void {
    if (this.type === 'slider') this.number = clamp(this.number, this.min, this.max);
    if (this.type === 'ring') this.number = modulo(this.number, this.choices.length);
    if (this.type === 'alpha') this.string = this.string.slice(0, this.maxLength);
  }

  isWithin(other: Item): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }

  tell(event: string, value?: string | number): void {
    const words = [event, this.id, ...(value === undefined ? [] : [String(value)])];
    this.owner?.output.send(`menuevent ${words.map((word) => word.slice(0, EVENT_BYTES)).join(' ')}`);
  }
}

export function modulo(value: number, count: number): number {
  return ((value % count) + count) % count;
}
