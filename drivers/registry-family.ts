import type { Board } from './board.js';

export const familyBoards: readonly Board[] = [];
