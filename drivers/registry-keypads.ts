import type { KeypadModel } from './keypad-model.js';

export const lineKeypads: readonly KeypadModel[] = [];
