// The event device's calls and records, from linux/input.h.
import type { DeviceFile } from '../device-file/file.js';
import type { Controls, InputEvent } from './transport.js';

const GRAB = 0x40044590;
/** For a name of up to 128 bytes. */
const GET_NAME = 0x80804506;
/** For 96 bytes with a bit for each key, relative axis or absolute axis. */
const GET_KEY_BITS = 0x80604521;
const GET_RELATIVE_BITS = 0x80604522;
const GET_ABSOLUTE_BITS = 0x80604523;
/** Plus the axis. */
const GET_ABSOLUTE = 0x80184540;

/** A record starts with two `long`s of time, so its size goes by the process, whatever the kernel is. */
export const recordBytes = (arch: string = process.arch): number => (/64|s390x/.test(arch) ? 24 : 16);

export function eventOf(record: Buffer): InputEvent {
  const at = record.length - 8;
  return {
    type: record.readUInt16LE(at),
    code: record.readUInt16LE(at + 2),
    value: record.readInt32LE(at + 4),
  };
}

/** Until the file is closed, no other reader gets its keys, not even the console's login. */
export function grab(file: DeviceFile): void {
  file.ioctl(GRAB, 1);
}

function ask(file: DeviceFile, request: number, bytes: number): Buffer {
  const reply = Buffer.alloc(bytes);
  file.ioctl(request, reply);
  return reply;
}

export function nameOf(file: DeviceFile): string {
  return ask(file, GET_NAME, 128).toString().split('\0')[0] ?? '';
}

export function controlsOf(file: DeviceFile): Controls {
  const codes = (request: number): number[] => {
    const bits = ask(file, request, 96);
    return [...Array(96 * 8).keys()].filter((code) => bits.readUInt8(code >> 3) & (1 << (code & 7)));
  };
  return {
    keys: codes(GET_KEY_BITS),
    relative: codes(GET_RELATIVE_BITS),
    absolute: codes(GET_ABSOLUTE_BITS).map((code) => {
      const info = ask(file, GET_ABSOLUTE + code, 24);
      return { code, value: info.readInt32LE(0), min: info.readInt32LE(4), max: info.readInt32LE(8) };
    }),
  };
}
