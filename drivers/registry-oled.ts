import type { Board } from './board.js';
import { sh1106 } from './boards/sh1106/index.js';
import { ssd1306 } from './boards/ssd1306/index.js';

export const oledBoards: readonly Board[] = [ssd1306, sh1106];
