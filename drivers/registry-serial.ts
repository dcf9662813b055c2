import type { Board } from './board.js';

export const serialBoards: readonly Board[] = [];
