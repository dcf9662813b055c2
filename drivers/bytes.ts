export type Bytes = Uint8Array | readonly number[];

/** 39 gives "0x27". */
export function hex(byte: number): string {
  return `0x${byte.toString(16).toUpperCase().padStart(2, '0')}`;
}

export function* chunks(bytes: Bytes, size: number): Generator<Bytes> {
  for (let start = 0; start < bytes.length; start += size) yield bytes.slice(start, start + size);
}

export function sameBytes(a: Bytes, b: Bytes): boolean {
  return a === b || (a.length === b.length && a.every((byte, index) => byte === b[index]));
}
