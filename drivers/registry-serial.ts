import type { Board } from './board.js';
import { crystalfontz } from './boards/crystalfontz/index.js';
import { matrixOrbital } from './boards/matrix-orbital/index.js';

export const serialBoards: readonly Board[] = [matrixOrbital, crystalfontz];
