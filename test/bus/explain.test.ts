import { chmodSync, chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { explainSerial } from '../../drivers/bus/explain.js';
import { explainI2c } from '../../drivers/bus/i2c/explain.js';

const systemError = (errno, syscall) => Object.assign(new Error('failed'), { errno, syscall });
const cannotOpen = (wording) => new Error(`Error: ${wording}, cannot open /dev/ttyUSB0`);
const GID = process.getgid() || 998;

function deviceWithMode(mode) {
  const folder = mkdtempSync(join(tmpdir(), 'lcdhub-device-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const device = join(folder, 'device');
  writeFileSync(device, '');
  chownSync(device, process.getuid(), GID);
  chmodSync(device, mode);
  return device;
}

it('takes ENODEV for an absent board while the bus is there, and for a lost bus otherwise', () => {
  const codeOn = (device) => explainI2c(systemError(-19, 'write'), device, 0x27).code;
  const device = deviceWithMode(0o660);
  expect([codeOn(device), codeOn(`${device}-gone`)]).toEqual(['no-answer', 'bus-missing']);
});

describe("running without the device's group", () => {
  it.each([
    ['an I2C bus', (device) => explainI2c(systemError(-13, 'open'), device, 0x27)],
    ['a serial port', (device) => explainSerial(cannotOpen('Permission denied'), device)],
  ])('names %s, its numeric group and both fixes', (_, explain) => {
    const device = deviceWithMode(0o660);
    const { code, message, cure } = explain(device);
    expect(code).toBe('permission-denied');
    expect(message).toContain(`${device}, which belongs to group ${GID}`);
    expect(cure).toContain(`usermod -aG ${GID} `);
    expect(cure).toContain(`group_add: ["${GID}"]`);
    expect(cure).toContain('privileged mode is not needed');
  });

  it('asks for a udev rule when joining the group would not help', () => {
    const { cure } = explainI2c(systemError(-13, 'open'), deviceWithMode(0o600), 0x27);
    expect(cure).toContain('udev rule (GROUP="i2c"');
  });

  it('says how to find the number when the device cannot be examined', () => {
    const device = `${deviceWithMode(0o660)}/hidden`;
    expect(explainI2c(systemError(-13, 'open'), device, 0x27).cure).toContain(`stat -c %g ${device}`);
  });
});

describe('I2C errors', () => {
  it('tells EPERM (grant the device) from ENOENT (enable or map the bus)', () => {
    const [forbidden, missing] = [-1, -2].map((n) => explainI2c(systemError(n, 'open'), '/dev/i2c-1', 0x27));
    expect(forbidden.cure).toContain('Grant the device to the container with `--device /dev/i2c-1`');
    expect(forbidden.cure).not.toContain('Enable I2C');
    expect(missing.cure).toMatch(/^Enable I2C.*map it with `--device \/dev\/i2c-1`/);
  });

  it('gives the 7-bit address when an even one does not answer', () => {
    const explain = (address) => explainI2c(systemError(121, 'writeQuick'), '/dev/i2c-1', address);
    expect(explain(0x4e).message).toBe('Nothing answers at 0x4E on /dev/i2c-1.');
    expect(explain(0x4e).cure).toMatch(/wiring.*lcdhub scan.*8-bit form: the 7-bit address is 0x27/);
    expect(explain(0x27).cure).not.toContain('8-bit');
  });

  it('names the address that a kernel driver holds', () => {
    const { message } = explainI2c(systemError(16, 'setAddr'), '/dev/i2c-1', 0x27);
    expect(message).toBe('A kernel driver holds 0x27 on /dev/i2c-1.');
  });

  it('does not take a device node without an adapter for an absent board', () => {
    expect(explainI2c(systemError(-6, 'open'), '/dev/i2c-1', 0x27).code).toBe('bus-missing');
  });

  it('keeps the wording of an error that it does not know', () => {
    const error = explainI2c(new Error('Invalid I2C address 254\nmore'), '/dev/i2c-1', 0xfe);
    expect([error.code, error.message]).toEqual(['bus-error', '/dev/i2c-1 failed: Invalid I2C address 254']);
  });
});

describe('serial errors', () => {
  it.each([
    ['No such file or directory', 'bus-missing'],
    ['No such device or address', 'bus-missing'],
    ['Operation not permitted', 'device-not-granted'],
    ['Device or resource busy', 'port-locked'],
    ['Resource busy', 'port-locked'],
    ['Input/output error', 'bus-error'],
  ])('takes "%s" for %s', (wording, code) => {
    const error = explainSerial(cannotOpen(wording), '/dev/ttyUSB0');
    expect(error).toMatchObject({ code, message: expect.stringContaining('/dev/ttyUSB0') });
  });
});
