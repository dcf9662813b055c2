import { cp, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { chipAt, failure, PATIENTLY } from './chips.js';
import { DIST, i2cRig } from './i2c-rig.js';

const bytes = (...values) => Uint8Array.from(values);

async function rigWithChip(options?) {
  const rig = await i2cRig(options);
  const chip = chipAt(0x27);
  rig.bus.plug(chip);
  const descriptors = () => expect.poll(() => rig.bus.descriptors, PATIENTLY);
  return { ...rig, chip, descriptors, transfers: rig.bus.record() };
}

describe('transfers through the real i2c-bus', () => {
  it('sends a long write as one transfer, and only the bytes of its view', async () => {
    const { transport, chip } = await rigWithChip();
    const frame = Uint8Array.from({ length: 400 }, (_, i) => i).subarray(10, 340);
    await transport.write(0x27, frame);
    expect(chip.writes).toEqual([[...frame]]);
  });

  it.each([1, 32])('reads %i bytes, with and without a command byte', async (length) => {
    const { transport, chip } = await rigWithChip();
    const expected = Uint8Array.from({ length }, (_, i) => i + 1);
    expect(await transport.read(0x27, length)).toEqual(expected);
    expect(await transport.readAfter(0x27, 0x55, length)).toEqual(expected);
    expect(chip.writes).toEqual([[0x55]]);
  });

  it('rejects a short transfer that the kernel reports no error for', async () => {
    const { transport, bus } = await rigWithChip();
    bus.fallsShort = true;
    await expect(transport.write(0x27, bytes(7, 8, 9))).rejects.toThrow('after 0 of 3 bytes');
    await expect(transport.read(0x27, 4)).rejects.toThrow('after 0 of 4 bytes');
  });

  it('works again after close, on new descriptors', async () => {
    const { transport, chip, descriptors } = await rigWithChip();
    await transport.write(0x27, bytes(1));
    await transport.close();
    await descriptors().toBe(0);
    await transport.write(0x27, bytes(2));
    expect(chip.data).toEqual([1, 2]);
  });
});

describe('failures', () => {
  it.each(['EREMOTEIO', 'ENXIO', 'EIO'])('takes %s for no answer, in both error shapes', async (nack) => {
    const { transport, bus } = await rigWithChip();
    bus.nackError = nack;
    expect((await failure(transport.write(0x3f, bytes(1)))).code).toBe('no-answer');
    expect((await failure(transport.read(0x3f, 1))).code).toBe('no-answer');
    expect((await failure(transport.readAfter(0x3f, 1, 1))).code).toBe('no-answer');
    expect(await transport.probe(0x3f)).toBe('absent');
  });

  it.each(['ETIMEDOUT', 'EAGAIN', 'EBUSY'])('takes %s in a transfer for a stuck bus', async (error) => {
    const { transport, bus, chip } = await rigWithChip();
    bus.transferError = error;
    expect((await failure(transport.write(0x27, bytes(1)))).code).toBe('bus-stuck');
    expect((await failure(transport.probe(0x27))).code).toBe('bus-stuck');
    bus.transferError = undefined;
    await transport.write(0x27, bytes(2));
    expect(chip.data).toEqual([2]);
  });

  it("keeps a healthy board's descriptor, and leaks none, while its neighbours are retried", async () => {
    const { transport, bus, chip, descriptors } = await rigWithChip();
    bus.claimed.add(0x68);
    await transport.write(0x27, bytes(1));
    for (let retry = 0; retry < 100; retry++) {
      await failure(transport.write(0x3f, bytes(0)));
      await failure(transport.write(0x68, bytes(0)));
    }
    await descriptors().toBe(1);
    bus.openError = 'EMFILE';
    await transport.write(0x27, bytes(2));
    expect(chip.data).toEqual([1, 2]);
  });

  it('never retries to address 0 after a kernel driver held the address', async () => {
    const { transport, bus, transfers } = await rigWithChip();
    bus.claimed.add(0x27);
    for (const attempt of [1, 2]) {
      expect((await failure(transport.write(0x27, bytes(attempt)))).code).toBe('address-claimed');
    }
    bus.claimed.clear();
    await transport.write(0x27, bytes(3));
    expect(transfers).toMatchObject([{ address: 0x27, bytes: bytes(3) }]);
  });

  it('finds a bus that appears late', async () => {
    const { transport, standIn } = await i2cRig({ device: '/dev/i2c-3' });
    expect((await failure(transport.write(0x27, bytes(1)))).code).toBe('bus-missing');
    const chip = chipAt(0x27);
    standIn.addBus(3).plug(chip);
    await transport.write(0x27, bytes(2));
    expect(chip.data).toEqual([2]);
  });

  it('drops every descriptor of a bus that is re-created', async () => {
    const { transport, standIn, bus, chip, descriptors } = await rigWithChip();
    const neighbour = chipAt(0x3e);
    bus.plug(neighbour);
    await transport.write(0x27, bytes(1));
    await transport.write(0x3e, bytes(1));
    standIn.removeBus(1);
    standIn.addBus(1, { wires: bus.wires });

    expect((await failure(transport.write(0x27, bytes(2)))).code).toBe('bus-missing');
    await descriptors().toBe(0);
    await transport.write(0x27, bytes(3));
    await transport.write(0x3e, bytes(3));
    expect([chip.data, neighbour.data]).toEqual([
      [1, 3],
      [1, 3],
    ]);
  });

  it('gives distinct cures when opening fails with EACCES, EPERM, then ENOENT', async () => {
    const { transport, bus } = await rigWithChip();
    for (const [error, code, cure] of [
      ['EACCES', 'permission-denied', 'group_add'],
      ['EPERM', 'device-not-granted', 'Grant the device to the container'],
      ['ENOENT', 'bus-missing', 'Enable I2C'],
    ]) {
      bus.openError = error;
      const expected = { code, cure: expect.stringContaining(cure) };
      expect(await failure(transport.write(0x27, bytes(1)))).toMatchObject(expected);
      expect(await failure(transport.probe(0x27))).toMatchObject(expected);
    }
  });

  it('refuses a path that names no bus', async () => {
    const { transport } = await i2cRig({ device: '/dev/i2c-one' });
    await expect(transport.probe(0x27)).rejects.toThrow('/dev/i2c-one is not an I2C bus');
  });

  it('loads without i2c-bus, and says how to install it on first use', async () => {
    const bare = await mkdtemp(join(tmpdir(), 'lcdhub-bare-'));
    onTestFinished(() => rm(bare, { recursive: true }));
    await cp(new URL('drivers', DIST), join(bare, 'drivers'), { recursive: true });
    await writeFile(join(bare, 'package.json'), '{"type": "module"}');
    const { transport } = await i2cRig({ dist: pathToFileURL(`${bare}/`) });
    expect(await failure(transport.probe(0x27))).toMatchObject({
      code: 'module-missing',
      cure: expect.stringContaining('build-essential'),
    });
  });
});

describe('probing', () => {
  it.each([
    ['a quick write', { emptyWrite: false }],
    ['an empty write', { quickWrite: false }],
  ])('sends only the address, by %s', async (_, can) => {
    const { transport, bus, transfers, descriptors } = await rigWithChip();
    Object.assign(bus.can, can);
    expect([await transport.probe(0x27), await transport.probe(0x28)]).toEqual(['present', 'absent']);
    expect(transfers).toMatchObject([
      { address: 0x27, direction: 'write', bytes: bytes() },
      { address: 0x28, direction: 'write', bytes: bytes() },
    ]);
    await descriptors().toBe(0);
  });

  it.each([{ emptyWrite: false }, { plainI2c: false }])('fails rather than read, with %o', async (can) => {
    const { transport, bus, transfers } = await rigWithChip();
    Object.assign(bus.can, { quickWrite: false }, can);
    await expect(transport.probe(0x27)).rejects.toThrow('cannot scan safely');
    expect(transfers).toEqual([]);
  });

  it('sees a kernel driver that took an address after its last use', async () => {
    const { transport, bus } = await rigWithChip();
    await transport.write(0x27, bytes(1));
    bus.claimed.add(0x27);
    expect(await transport.probe(0x27)).toBe('claimed');
  });
});
