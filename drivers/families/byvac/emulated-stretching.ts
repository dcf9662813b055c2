/**
 * What becomes of a transfer that begins while a board is busy, on a bus that ignores clock stretching. It is
 * lost and `reported` as the driver's fault, unless the board is meant to be too slow for the short delays.
 * Then it is just `lost`, or `garbled` as on a Pi whose first clock pulse is too short for the board to see.
 */
export type EarlyTransfer = 'reported' | 'lost' | 'garbled';

/** The board has missed a clock pulse, so it takes each bit for the one before. */
export function garbledWrite(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte, index) => (byte << 1) | ((bytes[index + 1] ?? 0xff) >> 7));
}

/** The master has read the idle line once, so each bit comes one place late. */
export function garbledRead(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte, index) => ((bytes[index - 1] ?? 0xff) << 7) | (byte >> 1));
}
