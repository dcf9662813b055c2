import type { Board } from './board.js';

export const oledBoards: readonly Board[] = [];
