import { execFile } from 'node:child_process';
import { readdirSync, readlinkSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { SerialPortTransport } from '../../drivers/bus/serial/serial-port.js';
import { systemClock } from '../../drivers/clock.js';
import { PtyStandIn } from '../stand-in/pty.js';
import { failure, PATIENTLY } from './chips.js';
import { DIST } from './i2c-rig.js';

const eventually = (value) => expect.poll(value, PATIENTLY);

/** This process's descriptors on a terminal, also after it has been removed. */
function handlesOn(terminal) {
  return readdirSync('/proc/self/fd').filter((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`).split(' ')[0] === terminal;
    } catch {
      return false;
    }
  }).length;
}

async function serialRig() {
  const [received, answered] = [[], []];
  const board = { receive: (bytes) => received.push(...bytes), transmit: (_bytes) => undefined };
  const pty = await PtyStandIn.start(board);
  const transport = new SerialPortTransport(pty.path);
  onTestFinished(() => transport.close().then(() => pty.stop()));
  const open = (baudRate = 115_200) => transport.open(baudRate, (bytes) => answered.push(...bytes));
  return { board, pty, transport, open, received, answered, terminal: readlinkSync(pty.path) };
}

describe('the real serialport on a pseudo-terminal', () => {
  it('carries every byte value unchanged, both ways', async () => {
    const { board, transport, open, received, answered } = await serialRig();
    const everything = Array.from({ length: 600 }, (_, i) => i % 256);
    await open();
    await transport.write(Uint8Array.from(everything));
    board.transmit(Uint8Array.from(everything));
    await eventually(() => received).toEqual(everything);
    await eventually(() => answered).toEqual(everything);
  });

  it('closes the old handle when it opens at another baud rate', async () => {
    const { pty, transport, open, terminal } = await serialRig();
    const bursts = pty.record();
    for (const baudRate of [9600, 14_400]) {
      await open(baudRate);
      await transport.write(Uint8Array.of(1));
      await eventually(() => bursts.at(-1)?.baudRate).toBe(baudRate);
      expect(bursts.at(-1).endMs - bursts.at(-1).startMs).toBeCloseTo(10_000 / baudRate);
    }
    expect(handlesOn(terminal)).toBe(1);
  });

  it('lets go of a removed device unasked, rejects writes, and reopens it on its return', async () => {
    const { board, pty, transport, open, received, answered, terminal } = await serialRig();
    await open();
    await pty.remove();
    await eventually(() => handlesOn(terminal)).toBe(0);
    await expect(transport.write(Uint8Array.of(1))).rejects.toThrow('has gone');
    expect((await failure(open())).code).toBe('bus-missing');

    await pty.create();
    await open();
    await transport.write(Uint8Array.of(2));
    board.transmit(Uint8Array.of(3));
    await eventually(() => [received, answered]).toEqual([[2], [3]]);
  });

  it('rejects a write that is under way when the device goes', async () => {
    const { pty, transport, open } = await serialRig();
    await open(4_000_000);
    const flood = async () => {
      for (;;) await transport.write(new Uint8Array(100_000));
    };
    const [error] = await Promise.all([failure(flood()), pty.remove()]);
    expect(error.code).toBe('bus-missing');
  });

  it('keeps no handle when it is closed, twice, while still opening', async () => {
    const { transport, open, terminal } = await serialRig();
    await Promise.all([open(), transport.close(), transport.close()]);
    expect(handlesOn(terminal)).toBe(0);
    await expect(transport.write(Uint8Array.of(1))).rejects.toThrow('has gone');
  });

  it('says that another program holds the port, until it lets go', async () => {
    const { pty, transport, open, received } = await serialRig();
    const other = new SerialPortTransport(pty.path);
    await other.open(9600, () => undefined);
    expect((await failure(open())).code).toBe('port-locked');
    await other.close();
    await open();
    await transport.write(Uint8Array.of(1));
    await eventually(() => received).toEqual([1]);
  });

  it('says that a plain file is not a serial port', async () => {
    const { pty, open } = await serialRig();
    await pty.remove();
    await writeFile(pty.path, '');
    await expect(open()).rejects.toThrow('is not a serial port');
  });
});

describe('in a process with nothing else to do', () => {
  async function inChild(pty, steps) {
    const script = `import { SerialPortTransport } from '${DIST}drivers/bus/serial/serial-port.js';
      const port = new SerialPortTransport(process.argv[1]);
      ${steps}
      await port.close();`;
    const args = ['--input-type=module', '-e', script, pty.path];
    const options = { env: { ...process.env, ...pty.env }, timeout: PATIENTLY.timeout };
    return (await promisify(execFile)(process.execPath, args, options)).stdout.trim();
  }

  it("drains for the wire time, given the stand-in's environment", async () => {
    const { pty } = await serialRig();
    const bursts = pty.record();
    const drainedMs = await inChild(
      pty,
      `await port.open(2400, () => undefined);
       await port.write(new Uint8Array(24));
       console.log(String(Number(process.hrtime.bigint()) / 1e6));`,
    );
    await eventually(() => bursts.flatMap((burst) => [...burst.bytes])).toHaveLength(24);
    expect(Number(drainedMs)).toBeGreaterThanOrEqual(bursts.at(-1).endMs);
  });

  it('delivers every reply without a timer to wake it', async () => {
    const { pty, board } = await serialRig();
    board.receive = (bytes) => systemClock.after(5, () => board.transmit(bytes));
    // More replies than V8's own housekeeping could wake the process for.
    const echoed = await inChild(
      pty,
      `let arrived;
       await port.open(9600, (bytes) => arrived(bytes));
       for (const letter of 'abc'.repeat(15)) {
         const reply = new Promise((resolve) => (arrived = resolve));
         await port.write(Buffer.from(letter));
         process.stdout.write(await reply);
       }`,
    );
    expect(echoed).toBe('abc'.repeat(15));
  });
});
