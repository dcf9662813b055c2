import { setImmediate } from 'node:timers/promises';
import type { DeviceFile } from '../device-file/file.js';
import { chipPath, withChip } from './chips.js';
import { explainGpio, lineBusy, noSuchPin } from './explain.js';
import { holdUsOf, levelsOf, type GpioTransport, type LineRequest, type Lines } from './transport.js';
import { chipInfo, consumerOf, EDGE_BYTES, edgeOf, GET_VALUES, getLines, SET_VALUES } from './uapi.js';

/** A Linux GPIO chip, through its character device. */
export class GpioDev implements GpioTransport {
  constructor(private readonly bus: string) {}

  async request(request: LineRequest): Promise<Lines> {
    const path = await chipPath(this.bus);
    return withChip(path, (chip) => {
      requireFree(chip, path, request.pins);
      return linesOf(getLines(chip, request), path, request);
    });
  }

  async write(lines: Lines, steps: Uint32Array): Promise<void> {
    for (const packed of steps) runStep(lines, packed);
    await setImmediate();
  }

  read(lines: Lines): Promise<number> {
    return Promise.resolve().then(() => lines.get());
  }

  sample(outputs: Lines, steps: readonly number[], inputs: Lines): Promise<number[]> {
    const sampleOne = (packed: number): number => {
      runStep(outputs, packed);
      return inputs.get();
    };
    return Promise.resolve().then(() => steps.map(sampleOne));
  }
}

function runStep(lines: Lines, packed: number): void {
  lines.set(levelsOf(packed));
  const untilMs = performance.now() + holdUsOf(packed) / 1000;
  // No timer is finer than a millisecond.
  while (performance.now() < untilMs);
}

/** The kernel's own refusal names neither the pin nor its holder. */
export function requireFree(chip: DeviceFile, path: string, pins: readonly number[]): void {
  const { lines } = chipInfo(chip);
  for (const pin of pins) {
    if (pin >= lines) throw noSuchPin(path, pin, lines);
    const consumer = consumerOf(chip, pin);
    if (consumer !== undefined) throw lineBusy(path, pin, consumer);
  }
}

function linesOf(file: DeviceFile, path: string, { pins, listener }: LineRequest): Lines {
  const values = Buffer.alloc(16);
  values.writeUInt32LE(2 ** pins.length - 1, 8);
  const call = (request: number, levels: number): number => {
    values.writeUInt32LE(levels, 0);
    try {
      file.ioctl(request, values);
    } catch (error) {
      throw explainGpio(error, path);
    }
    return values.readUInt32LE(0);
  };
  if (listener) {
    file.listen(
      EDGE_BYTES,
      (records) => {
        listener.edges(records.map(edgeOf));
      },
      (error) => {
        listener.failed(explainGpio(error, path));
      },
    );
  }
  return {
    set: (levels) => void call(SET_VALUES, levels),
    get: () => call(GET_VALUES, 0),
    close: file.close.bind(file),
  };
}
