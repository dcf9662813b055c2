// The GPIO character device's uAPI v2, from linux/gpio.h. Its layouts are the same on 32 and 64 bits.
import type { DeviceFile } from '../device-file/file.js';
import { EDGE_QUEUE, type Edge, type LineRequest } from './transport.js';

const GET_CHIP_INFO = 0x8044b401;
const GET_LINE_INFO = 0xc100b405;
const GET_LINE = 0xc250b407;
export const GET_VALUES = 0xc010b40e;
export const SET_VALUES = 0xc010b40f;
export const EDGE_BYTES = 48;

const USED = 0x1;
const MODE_FLAGS = { input: 0x4, output: 0x8, 'open-drain': 0x48 };
const BOTH_EDGES = 0x30;
const BIAS_FLAGS = { up: 0x100, down: 0x200, none: 0x400 };
const OUTPUT_VALUES = 2;
const RISING = 1;

const nameAt = (buffer: Buffer, at: number): string =>
  buffer.toString('utf8', at, at + 32).split('\0')[0] ?? '';

export function chipInfo(chip: DeviceFile): { label: string; lines: number } {
  const info = Buffer.alloc(68);
  chip.ioctl(GET_CHIP_INFO, info);
  return { label: nameAt(info, 32), lines: info.readUInt32LE(64) };
}

/** Who holds a line: undefined if nobody does, and empty if the holder gave no name. */
export function consumerOf(chip: DeviceFile, pin: number): string | undefined {
  const info = Buffer.alloc(256);
  info.writeUInt32LE(pin, 64);
  chip.ioctl(GET_LINE_INFO, info);
  return info.readUInt32LE(72) & USED ? nameAt(info, 32) : undefined;
}

export function getLines(
  chip: DeviceFile,
  { pins, mode, levels = 0, bias, listener }: LineRequest,
): DeviceFile {
  const request = Buffer.alloc(592);
  pins.forEach((pin, index) => request.writeUInt32LE(pin, index * 4));
  request.write('lcdhub', 256);
  request.writeUInt32LE(MODE_FLAGS[mode] | (bias ? BIAS_FLAGS[bias] : 0) | (listener ? BOTH_EDGES : 0), 288);
  if (mode !== 'input') {
    // One attribute: its id, value and mask.
    request.writeUInt32LE(1, 296);
    request.writeUInt32LE(OUTPUT_VALUES, 320);
    request.writeUInt32LE(levels, 328);
    request.writeUInt32LE(2 ** pins.length - 1, 336);
  }
  request.writeUInt32LE(pins.length, 560);
  if (listener) request.writeUInt32LE(EDGE_QUEUE, 564);
  chip.ioctl(GET_LINE, request);
  return chip.adopt(request.readInt32LE(588));
}

export function edgeOf(record: Buffer): Edge {
  return {
    atMs: Number(record.readBigUInt64LE(0)) / 1e6,
    high: record.readUInt32LE(8) === RISING,
    pin: record.readUInt32LE(12),
    sequence: record.readUInt32LE(16),
  };
}
