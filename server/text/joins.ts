import type { Cell } from './cell.js';

/** Box drawing and block elements, without the three shades. Bars and big digits are made of these. */
const JOINING = /[\u2500-\u2590\u2594-\u259f]/;

/** Whether, on a panel that can light the gap between cells, this one should reach its right neighbour. */
export function joinsNext({ char }: Cell): boolean {
  return JOINING.test(char);
}
