import { isIPv4, isIPv6 } from 'node:net';
import { characters, type Encoding } from '../encoding.js';
import type { Item } from './item.js';

const DIGITS = Array.from('0123456789');
const HEX_DIGITS = Array.from('0123456789abcdef');
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** How one type of value is spelled while it is edited. */
export interface Format {
  start: string[];
  /** The most characters. */
  longest: number;
  /** What may stand at a position, in dialling order. An empty string ends the value; none is a separator. */
  alphabet(position: number): string[];
  /** A digit key types itself even if it is also an arrow, since nothing needs dialling. */
  isDecimal: boolean;
  /** Where a typed number begins. */
  firstDigit?: number;
  /** Stores the value and tells the client, or gives what is wrong with it. */
  commit(text: string, length: number): string | undefined;
}

export function formatOf(item: Item, encoding: Encoding): Format {
  if (item.type === 'numeric') return numeric(item);
  return item.type === 'ip' ? address(item) : alpha(item, encoding);
}

function numeric(item: Item): Format {
  const sign = item.number < 0 ? '-' : item.min < 0 ? '+' : '';
  const digits = (value: number): string => String(Math.abs(value));
  return {
    start: Array.from(sign + digits(item.number)),
    longest: sign.length + Math.max(digits(item.min).length, digits(item.max).length),
    alphabet: (position) => (position < sign.length ? ['+', '-'] : ['', ...DIGITS]),
    isDecimal: true,
    firstDigit: sign.length,
    commit(text) {
      const value = parseInt(text, 10);
      if (!(value >= item.min && value <= item.max)) return 'Out of range';
      item.tell('update', (item.number = value));
      return undefined;
    },
  };
}

function alpha(item: Item, encoding: Encoding): Format {
  const allowed = [
    ...Array.from(item.allowCaps ? LETTERS.toUpperCase() : ''),
    ...Array.from(item.allowNoncaps ? LETTERS : ''),
    ...(item.allowNumbers ? DIGITS : []),
    ...characters(item.allowedExtra, encoding),
  ];
  return {
    start: characters(item.string, encoding),
    longest: item.maxLength,
    alphabet: () => ['', ...new Set(allowed)],
    isDecimal: false,
    commit(text, length) {
      if (length < item.minLength) return 'Too short';
      if (length > item.maxLength) return 'Too long';
      item.tell('update', (item.string = text));
      return undefined;
    },
  };
}

/** All the groups of an address, with `::` spelled out. What is no address gives zeros. */
function groupsOf({ string, v6 }: Item): string[] {
  if (!v6) return (isIPv4(string) ? string : '0.0.0.0').split('.');
  const isPlain = isIPv6(string) && !/[.%]/.test(string);
  const [head = [], tail = []] = (isPlain ? string : '')
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  return [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
}

function address(item: Item): Format {
  const [separator, width, digits] = item.v6 ? [':', 4, HEX_DIGITS] : ['.', 3, DIGITS];
  const start = Array.from(
    groupsOf(item)
      .map((group) => group.toLowerCase().padStart(width, '0'))
      .join(separator),
  );
  return {
    start,
    longest: start.length,
    alphabet: (position) => (start[position] === separator ? [] : digits),
    isDecimal: !item.v6,
    commit(text) {
      const value = text.replace(/\b0+\B/g, '');
      if (!item.v6 && !isIPv4(value)) return 'Invalid Address';
      item.tell('update', (item.string = value));
      return undefined;
    },
  };
}
