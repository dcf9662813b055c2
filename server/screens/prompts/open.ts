import type { Dialog } from './dialog.js';
import { Confirm, Menu } from './menu.js';
import { NumberEntry } from './number.js';
import { PinEntry } from './pin.js';
import { itemsOf, rangeOf, type Question } from './schema.js';
import { TextEntry } from './text.js';

export function openDialog(question: Question, randomDigit: () => number): Dialog {
  const { value, decimals = 0, step = 10 ** -decimals } = question;
  switch (question.type) {
    case 'menu':
      return new Menu(itemsOf(question), value);
    case 'confirm':
      return new Confirm(value);
    case 'number':
      return new NumberEntry({
        ...rangeOf(question),
        decimals,
        step,
        start: value === undefined ? value : Number(value),
      });
    case 'pin':
      return new PinEntry(rangeOf(question), randomDigit);
    case 'text':
      return new TextEntry(rangeOf(question), String(value ?? ''));
  }
}
