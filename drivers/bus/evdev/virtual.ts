import { VIRTUAL } from '../bus.js';
import { inputMissing } from './explain.js';
import type { Controls, EmulatedInput, EvdevTransport, InputListener } from './transport.js';

/** An emulated input device, and the socket that it is plugged into. */
export class VirtualEvdev implements EvdevTransport {
  private listener: InputListener | undefined;
  private present = true;

  constructor(
    private readonly input: EmulatedInput,
    private readonly device = VIRTUAL,
  ) {
    input.emit = (events): void => this.listener?.events(events);
  }

  unplug(): void {
    const { listener } = this;
    this.present = false;
    this.close();
    listener?.failed(inputMissing(this.device));
  }

  plug(): void {
    this.present = true;
  }

  open(listener: InputListener): Promise<Controls> {
    if (!this.present) return Promise.reject(inputMissing(this.device));
    this.listener = listener;
    return Promise.resolve(structuredClone(this.input.controls));
  }

  close(): void {
    this.listener = undefined;
  }
}
