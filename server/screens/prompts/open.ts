import type { Dialog } from './dialog.js';
import { NumberEntry, PinEntry } from './entry.js';
import { Confirm, Menu } from './menu.js';
import { rangeOf, type Question } from './schema.js';

export function openDialog(question: Question, randomDigit: () => number): Dialog {
  switch (question.type) {
    case 'menu':
      return new Menu(
        (question.items ?? []).map((i) => (typeof i === 'string' ? { label: i, value: i } : i)),
      );
    case 'confirm':
      return new Confirm();
    case 'number':
      return new NumberEntry(rangeOf(question));
    case 'pin':
      return new PinEntry(rangeOf(question), randomDigit);
  }
}
