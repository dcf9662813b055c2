import type { DdramRun } from '../hd44780/driver.js';
import type { DdramLayout } from '../hd44780/geometry.js';
import { setDisplayAddress } from '../hd44780/instructions.js';
import { ESC, RESERVED_CODES, type Protocol, type Request } from './protocol.js';

/** Codes 8 to 15 show the same glyphs as 0 to 7; ESC has no stand-in but a question mark. */
function printable(code: number): number {
  if (!RESERVED_CODES.includes(code)) return code;
  return code === ESC ? 0x3f : code & 7;
}

/** Positions the cursor on every line that the run touches, so that nothing depends on wrapping. */
export function* drawRun(
  { address, codes }: DdramRun,
  { segments }: DdramLayout,
  protocol: Protocol,
): Generator<Request> {
  for (const [line, segment] of segments.entries()) {
    const from = Math.max(address, segment.address);
    const to = Math.min(address + Math.max(codes.length, 1), segment.address + segment.length);
    if (from >= to) continue;
    yield protocol.moveTo(line, from - segment.address);
    yield* protocol.texts(Array.from(codes.subarray(from - address, to - address), printable));
  }
}

/** Draws with the firmware's cursor at the top left, so that no firmware scrolls after the last cell. */
export function drawUncounted({ address, codes }: DdramRun, protocol: Protocol): Request[] {
  const text = protocol.texts(Array.from(codes, printable));
  return [protocol.home(), protocol.instruction(setDisplayAddress(address)), ...text];
}

/** The run without the display's last cell, and that cell if the run has it. */
export function withoutLastCell(
  run: DdramRun,
  { segments }: DdramLayout,
): [cells: DdramRun | undefined, lastCell?: DdramRun] {
  const address = Math.max(...segments.map((segment) => segment.address + segment.length - 1));
  const index = address - run.address;
  if (index >= run.codes.length) return [run];
  const cells = index > 0 ? { ...run, codes: run.codes.subarray(0, index) } : undefined;
  return [cells, { address, codes: run.codes.subarray(index, index + 1) }];
}
