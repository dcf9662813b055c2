import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { EmulatedMux } from '../../drivers/bus/i2c/emulated-wires.js';
import { emulateBoard } from '../stand-in/board.js';
import { backpack, TOKEN, withBus, withDaemon, withDaemonProcess } from './rig.js';

async function examine({ run, save }, displays) {
  const { code, stdout } = await run(['doctor', '--json', '--config', save({ displays })]);
  const faults = JSON.parse(stdout).findings.filter(({ level }) => level !== 'ok');
  return [
    code,
    ...faults.map(({ level, subject, message, cure }) => `${level} ${subject}: ${message} ${cure}`),
  ];
}

async function behindMux({ bus }) {
  const mux = new EmulatedMux(0x70);
  const board = await emulateBoard('pcf8574');
  mux.channels[2].chips.add(board.emulator);
  bus.plug(mux);
  return { ...board, config: backpack({ mux: { address: 0x70, channel: 2 } }) };
}

describe('without a daemon', () => {
  it('finds nothing to change on a sound bench, and sends no data', async () => {
    const rig = await withBus([['pcf8574'], ['bv4618']]);
    expect(await examine(rig, { a: backpack(), b: backpack({ driver: 'bv4618' }) })).toEqual([0]);
    expect((await rig.run(['scan'])).stdout).toMatch(/0x27 +pcf8574, mcp23008\n0x31 +bv4618/);
    expect(rig.traffic()).toEqual([]);
  });

  it('names the address at which a silent display may be', async () => {
    const rig = await withBus([['pcf8574', { address: 0x3f }]]);
    const expected = /^problem hall: Nothing answers at 0x27.*answers at 0x3F.*displays.hall.address/;
    expect(await examine(rig, { hall: backpack() })).toEqual([1, expect.stringMatching(expected)]);
    rig.bus.claimed.add(0x27);
    expect(await examine(rig, { hall: backpack() })).toEqual([1, expect.stringContaining('kernel driver')]);
  });

  it('says that SDA is held low, as scan and init do', async () => {
    const rig = await withBus([['pcf8574']]);
    rig.bus.holdSdaLow();
    const heldLow = expect.stringContaining('SDA is held low');
    expect(await examine(rig, { hall: backpack() })).toEqual([1, heldLow]);
    expect(await rig.run(['scan'])).toMatchObject({ code: 5, stderr: heldLow });
    expect(await rig.run(['init', '-', '--size', '16x2'])).toMatchObject({ code: 5, stderr: heldLow });
    const { code, stdout } = await rig.run(['doctor', '--report']);
    expect([code, stdout]).toEqual([0, heldLow]);
  });

  it.each([
    ['EACCES', /usermod -aG/],
    ['EPERM', /Grant the device/],
    ['ENOENT', /raspi-config/],
  ])('gives the cure for a bus that opens with %s', async (error, cure) => {
    const rig = await withBus([['pcf8574']]);
    rig.bus.openError = error;
    expect(await examine(rig, { hall: backpack() })).toEqual([1, expect.stringMatching(cure)]);
    expect(await rig.run(['scan'])).toMatchObject({ code: 5, stderr: expect.stringMatching(cure) });
  });

  it("warns of a Pi's clock stretching only for boards that stretch, and fails fast timing there", async () => {
    const rig = await withBus([['pcf8574'], ['bv4618']]);
    writeFileSync(join(rig.standIn.env.I2C_STAND_IN, 'i2c-1/name'), 'bcm2835 (i2c@7e804000)\n');
    const displays = (timing) => ({ a: backpack(), b: backpack({ driver: 'bv4618', timing }) });
    expect(await examine(rig, displays('safe'))).toEqual([
      0,
      expect.stringMatching(/^warning b: .*i2c-gpio/),
    ]);
    expect(await examine(rig, displays('fast'))).toEqual([
      1,
      expect.stringMatching(/^problem b: .*timing: safe/),
    ]);
  });

  it('warns of a fast clock, and fails a busHz that understates it', async () => {
    const rig = await withBus([['pcf8574']], { clockHz: 400_000 });
    expect(await examine(rig, { a: backpack() })).toEqual([0, expect.stringMatching(/400 kHz.*baudrate/)]);
    expect(await examine(rig, { a: backpack({ busHz: 100_000 }) })).toEqual([
      1,
      expect.stringContaining('Remove busHz'),
    ]);
  });

  it('reports a missing serial port and a bad config', async () => {
    const rig = await withBus();
    const shed = backpack({ driver: 'bv4618-serial', bus: join(rig.dir, 'tty') });
    expect(await examine(rig, { shed })).toEqual([1, expect.stringContaining('does not exist')]);
    expect(await examine(rig, { a: backpack({ adress: 1 }) })).toEqual([
      1,
      expect.stringContaining('"address"?'),
    ]);
  });

  it('looks behind a multiplexer', async () => {
    const rig = await withBus();
    const { config } = await behindMux(rig);
    expect(await examine(rig, { hall: config })).toEqual([0]);
    expect((await rig.run(['scan', '--channel', '2'])).stdout).toContain('0x27');
    expect((await rig.run(['scan', '--channel', '3'])).stdout).not.toContain('0x27');
  });
});

describe('beside a running daemon', () => {
  it('leaves the bus to the daemon', async () => {
    const rig = await withBus();
    const { config } = await behindMux(rig);
    const { daemon } = await withDaemonProcess(
      { displays: { hall: config, gone: backpack({ address: 0x3f }) } },
      rig.standIn.env,
    );
    // On the commands' own stand-in there is no such bus, so whatever they learn comes from the daemon.
    const elsewhere = await withBus();
    elsewhere.standIn.removeBus(1);
    const run = (args) => elsewhere.run([...args, '--url', daemon.url]);

    expect((await run(['scan', '--channel', '2'])).stdout).toMatch(
      /through the daemon[^]*In use as display hall/,
    );
    const { code, stdout } = await run(['doctor', '--config', daemon.file]);
    expect(code).toBe(1);
    expect(stdout).toMatch(/ok +hall: It is online.\nproblem gone: It is offline. Nothing answers at 0x3F/);
  });

  it('stays off the bus when it has no token, or knows of the daemon only by its lock', async () => {
    const rig = await withBus();
    const { config } = await behindMux(rig);
    const { daemon } = await withDaemon(undefined, { LCDHUB_TOKEN: TOKEN, LCDHUB_STATE_DIR: rig.dir });
    expect((await rig.run(['scan', '--channel', '2', '--url', daemon.url])).code).toBe(4);
    expect((await rig.run(['scan', '--channel', '2'])).code).toBe(3);
    expect(await examine(rig, { hall: config })).toEqual([
      1,
      expect.stringContaining('running but cannot be asked'),
    ]);
    expect(rig.transfers).toEqual([]);
  });
});
