import { refuse, type Client } from '../client.js';
import { characters } from '../encoding.js';
import { CAPS } from '../limits.js';
import { CHECKBOX_STATES, ITEM_TYPES, type Item, type ItemType } from '../menu/item.js';
import { strictInteger } from '../tokens.js';

const LONGEST_ALPHA = 1000;
const PLACES = ['_close_', '_quit_', '_none_'];

/** One option's value, read as what the option needs. */
class Value {
  constructor(
    readonly token: string,
    private readonly option: string,
    private readonly item: Item,
  ) {}

  text(): string {
    return shortened(this.token);
  }

  integer(): number {
    return strictInteger(this.token) ?? this.fail('Could not interpret value');
  }

  length(): number {
    const length = this.integer();
    return length >= 0 && length <= LONGEST_ALPHA ? length : this.fail('Value out of range');
  }

  index(words: string[]): number {
    return words.includes(this.token) ? words.indexOf(this.token) : this.fail('Could not interpret value');
  }

  boolean(): boolean {
    return this.index(['false', 'true']) === 1;
  }

  private fail(fault: string): never {
    return refuse(`${fault} at option: "${this.option}"`);
  }

  link(role: 'predecessor' | 'successor'): string {
    return linkOf(this.item, role, this.token);
  }
}

/** A copy, since a slice would keep the whole token in memory. */
export function shortened(token: string): string {
  return Buffer.from(token, 'latin1').toString('latin1', 0, CAPS.textBytes);
}

export function linkOf({ id, type, owner }: Item, role: 'predecessor' | 'successor', target: string): string {
  if (!PLACES.includes(target) && !owner?.items.has(target))
    refuse(`Cannot find ${role} '${target}' for item '${id}'`);
  if (role === 'successor' && type === 'menu') refuse(`Cannot set successor of '${id}': wrong type 'menu'`);
  return target;
}

const RANGED: ItemType[] = ['slider', 'numeric'];

const OPTIONS: [string, readonly ItemType[], (value: Value) => Partial<Item>][] = [
  ['-text', ITEM_TYPES, (value) => ({ text: value.text() })],
  ['-is_hidden', ITEM_TYPES, (value) => ({ hidden: value.boolean() })],
  ['-prev', ITEM_TYPES, (value) => ({ prev: value.link('predecessor') })],
  ['-next', ITEM_TYPES, (value) => ({ next: value.link('successor') })],
  ['-menu_result', ['action'], (value) => ({ next: PLACES[value.index(['close', 'quit', 'none'])] })],
  ['-value', ['checkbox'], (value) => ({ number: value.index(CHECKBOX_STATES) })],
  ['-allow_gray', ['checkbox'], (value) => ({ allowGray: value.boolean() })],
  ['-strings', ['ring'], (value) => ({ strings: value.token })],
  ['-value', ['ring', ...RANGED], (value) => ({ number: value.integer() })],
  ['-minvalue', RANGED, (value) => ({ min: value.integer() })],
  ['-maxvalue', RANGED, (value) => ({ max: value.integer() })],
  ['-stepsize', ['slider'], (value) => ({ step: value.integer() })],
  ['-mintext', ['slider'], (value) => ({ minText: value.text() })],
  ['-maxtext', ['slider'], (value) => ({ maxText: value.text() })],
  ['-value', ['alpha', 'ip'], (value) => ({ string: value.text() })],
  ['-minlength', ['alpha'], (value) => ({ minLength: value.length() })],
  ['-maxlength', ['alpha'], (value) => ({ maxLength: value.length() })],
  ['-password_char', ['alpha'], (value) => ({ passwordChar: characters(value.text(), 'utf8')[0] ?? '' })],
  ['-allow_caps', ['alpha'], (value) => ({ allowCaps: value.boolean() })],
  ['-allow_noncaps', ['alpha'], (value) => ({ allowNoncaps: value.boolean() })],
  ['-allow_numbers', ['alpha'], (value) => ({ allowNumbers: value.boolean() })],
  ['-allowed_extra', ['alpha'], (value) => ({ allowedExtra: value.text() })],
  ['-v6', ['ip'], (value) => ({ v6: value.boolean() })],
];

/** Each bad option draws an error, and the others still count. */
export function setOptions(item: Item, tokens: string[], client: Client): void {
  while (tokens.length > 0) {
    client.attempt(() => {
      const option = tokens.shift() ?? '';
      if (!option.startsWith('-')) refuse(`Found non-option: "${option}"`);
      const known = OPTIONS.filter(([name]) => name === option);
      if (known.length === 0) refuse(`Unknown option: "${option}"`);
      const [, , read] =
        known.find(([, types]) => types.includes(item.type)) ??
        refuse(`Option not valid for menuitem type: "${option}"`);
      const token = tokens.shift() ?? refuse(`Missing value at option: "${option}"`);
      Object.assign(item, read(new Value(token, option, item)));
      item.settle();
    });
  }
}
