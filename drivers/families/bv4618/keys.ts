/** Datasheet section 3.2, for a keypad wired as the PCB is marked. */
// prettier-ignore
export const KEY_MAP: Readonly<Record<number, string>> = {
  0xee: '1', 0xde: '2', 0xbe: '3', 0x7e: 'A',
  0xed: '4', 0xdd: '5', 0xbd: '6', 0x7d: 'B',
  0xeb: '7', 0xdb: '8', 0xbb: '9', 0x7b: 'C',
  0xe7: '*', 0xd7: '0', 0xb7: '#', 0x77: 'D',
};

/** A key pulls one row and one column low, so however it is wired its code is one of these sixteen. */
export function scanCode(byte: number): number | undefined {
  return byte in KEY_MAP ? byte : undefined;
}
