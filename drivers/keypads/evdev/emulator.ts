import type { Controls, EmulatedInput, InputEvent } from '../../bus/evdev/transport.js';
import type { Clock } from '../../clock.js';
import type { KeypadEmulator } from '../../emulator.js';

const HOLD_MS = 100;
/** The pause between two presses of one finger. */
const GAP_MS = 60;
/** The input layer's own repeat. */
const [DELAY_MS, PERIOD_MS] = [250, 33];

const SYNC = { type: 0, code: 0, value: 0 };
const scanCode = (code: number): InputEvent => ({ type: 4, code: 4, value: 0x70000 + code });

/** A USB keyboard as the kernel reports it. With other `controls`, it is an overlay's button or encoder. */
export class EvdevEmulator implements EmulatedInput, KeypadEmulator {
  controls: Controls;
  emit: (events: InputEvent[]) => void = () => undefined;
  private freeAtMs = -Infinity;

  constructor(
    keys: number[],
    private readonly clock: Clock,
  ) {
    this.controls = { keys, relative: [], absolute: [] };
  }

  press(code: number, holdMs = HOLD_MS): void {
    const downAtMs = Math.max(this.clock.now(), this.freeAtMs);
    this.freeAtMs = downAtMs + holdMs + GAP_MS;
    const send = (value: number, heldMs: number): void => {
      this.clock.after(downAtMs + heldMs - this.clock.now(), () => {
        this.emit([...(value === 2 ? [] : [scanCode(code)]), { type: 1, code, value }, SYNC]);
        const nextMs = heldMs + (value === 1 ? DELAY_MS : PERIOD_MS);
        if (value !== 0) send(nextMs < holdMs ? 2 : 0, Math.min(nextMs, holdMs));
      });
    };
    send(1, 0);
  }

  /** One click of the rotary-encoder overlay, with `rollover` if its axis is absolute. */
  turn(direction: 1 | -1): void {
    const [axis] = this.controls.absolute;
    if (axis) axis.value = (axis.value + direction + axis.max) % axis.max;
    this.emit([{ type: axis ? 3 : 2, code: 0, value: axis?.value ?? direction }, SYNC]);
  }
}
