import type { Hd44780Setup } from '../../families/hd44780/board.js';

/** The manual's section 4.1. It calls display memory GGRAM. */
export const Command = {
  clrDisplay: 0x61,
  returnHome: 0x62,
  setCursor: 0x63,
  charToLcd: 0x64,
  cmdToLcd: 0x65,
  delete: 0x66,
  copy: 0x67,
  paste: 0x68,
  getCursorAdr: 0x69,
  getCharAtCur: 0x6a,
  readRam: 0x6b,
  displayOnOff: 0x6c,
  shift: 0x6d,
  setEntryMode: 0x6e,
  setFunction: 0x6f,
  setCgramAdr: 0x70,
  setGgramAdr: 0x71,
  writeSlvAdr: 0x72,
  saveLcdIni: 0x73,
  writeUserDefChr: 0x74,
  saveUserDefChr: 0x75,
  writeString: 0x76,
  lcdType: 0x77,
} as const;

export const timing = {
  safe: { commandMs: 1, stringMs: 2, clearMs: 5, eepromMs: 100 },
  fast: { commandMs: 0, stringMs: 0, clearMs: 2, eepromMs: 100 },
};

export type Delay = keyof typeof timing.safe;
export type ChannaaSetup = Hd44780Setup<object, Delay>;

/** The lowest bit of the address is hardwired to 1 (section 3.2). */
export function addressProblem(address: number): string | undefined {
  if (address % 2 === 1) return undefined;
  return 'a Channaa adapter has only odd addresses; it is delivered at 0x7F, which its manual writes as 0xFE';
}
