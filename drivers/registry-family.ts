import type { Board } from './board.js';
import { gpio } from './boards/gpio/index.js';
import { us2066 } from './boards/us2066/index.js';

export const familyBoards: readonly Board[] = [us2066, gpio];
