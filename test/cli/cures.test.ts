import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { explainSerial } from '../../drivers/bus/explain.js';
import { explainI2c } from '../../drivers/bus/i2c/explain.js';
import { controllerOf } from '../../drivers/bus/i2c/sysfs.js';
import { machineModel, portWarnings } from '../../drivers/bus/machine.js';
import { adviceFor, checkProcessor } from '../../server/cli/setup/doctor/advice.js';
import { judgeAnswer } from '../../server/cli/setup/doctor/i2c.js';
import { checkBus } from '../../server/cli/setup/doctor/i2c-settings.js';
import { wiredOf } from '../../server/cli/setup/wired.js';
import { onBus, scratchDir, testDaemon } from '../support/daemon.js';

/** A machine that has only these files. `1/name` stands for an attribute of /dev/i2c-1. */
function machine(files) {
  const root = scratchDir();
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name.replace(/^\d+\//, 'sys/class/i2c-dev/i2c-$&'));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      typeof content === 'number' ? Buffer.from(content.toString(16).padStart(8, '0'), 'hex') : content,
    );
  }
  return root;
}

const PI_4 = { '1/name': 'bcm2835 (i2c@7e804000)\n', '1/device/of_node/clock-frequency': 100_000 };
const PI_5 = {
  '1/name': 'Synopsys DesignWare I2C adapter\n',
  'proc/device-tree/model': 'Raspberry Pi 5 Model B Rev 1.0\0',
};
const software = (delayUs) => ({
  '1/name': '300000002.i2c\n',
  '1/device/of_node/i2c-gpio,delay-us': delayUs,
});
const wired = (driver, more = {}) =>
  wiredOf(resolveConfig({ displays: { lcd: onBus(driver, '16x2', more) } }).displays[0]);

function faults(files, driver, more = {}) {
  const devices = wired(driver, more);
  return checkBus(devices[0].bus, devices, machine(files))
    .filter(({ level }) => level !== 'ok')
    .map(({ level, message, cure }) => `${level}: ${message} ${cure}`);
}

describe('the I2C controller', () => {
  it('gets no warning if it is the software bus that is recommended', () => {
    for (const delayUs of [2, 5]) expect(faults(software(delayUs), 'bv4618', { timing: 'fast' })).toEqual([]);
  });

  it('is slowed by its delay, never by the baud rate, if it is a software bus', () => {
    const [warning] = faults(software(1), 'pcf8574');
    expect(warning).toContain('i2c_gpio_delay_us=5');
    expect(warning).not.toContain('baudrate');
  });

  it("is the parent of a kernel multiplexer's channel", () => {
    const files = { ...PI_4, '22/name': 'i2c-1-mux (chan_id 0)\n', '30/name': 'i2c-22-mux (chan_id 3)\n' };
    for (const bus of ['/dev/i2c-22', '/dev/i2c-30'])
      expect(faults(files, 'bv4618', { bus })).toEqual([expect.stringMatching(/mishandles.*i2c-gpio/)]);
    const fast = { ...files, '1/device/of_node/clock-frequency': 400_000 };
    expect(faults(fast, 'pcf8574', { bus: '/dev/i2c-22' })).toEqual([
      expect.stringContaining('i2c_arm_baudrate'),
    ]);
  });

  it.each([
    ['a Pi 4', PI_4, [expect.stringMatching(/^problem/)]],
    [
      "a Pi 4's extra bus",
      { '1/name': 'bcm2835 (i2c@7e205600)' },
      [expect.stringMatching(/^warning.*may mishandle/)],
    ],
    ['a Pi 5', PI_5, []],
    [
      'a Pi 5 in a container',
      { 'proc/cpuinfo': 'Revision\t: d04170\nModel\t\t: Raspberry Pi 5 Model B\n' },
      [],
    ],
    ['an unknown machine', {}, [expect.stringMatching(/^warning/)]],
  ])('is judged for clock stretching on %s', (_, files, expected) => {
    expect(faults(files, 'bv4618', { timing: 'fast' })).toEqual(expected);
  });

  it('may run at 400 kHz for boards that are rated for it', () => {
    const fast = { ...PI_4, '1/device/of_node/clock-frequency': 400_000 };
    expect([faults(fast, 'us2066').length, faults(fast, 'aip31068').length]).toEqual([0, 1]);
  });

  it('is known to be on USB, where SDA cannot be judged', () => {
    const root = machine({ 'sys/devices/pci0/usb1/1-1/i2c-9/name': 'CH341', 'sys/class/i2c-dev/other': '' });
    symlinkSync(join(root, 'sys/devices/pci0/usb1/1-1/i2c-9'), join(root, 'sys/class/i2c-dev/i2c-9'));
    expect(controllerOf('/dev/i2c-9', join(root, 'sys')).kind).toBe('usb');
  });
});

describe("the kernel's errors", () => {
  const explained = (files, errno, address = 0x27) => {
    const { code, message, cure } = explainI2c({ errno }, '/dev/i2c-1', address, join(machine(files), 'sys'));
    return `${code}: ${message} ${cure}`;
  };

  it.each([
    ['EIO on a Pi 4 for a held clock', PI_4, 5, /^bus-stuck: .*held low.*i2c-gpio/],
    ['EIO on a software bus for refused data', software(2), 5, /not to the data.*i2c_gpio_delay_us/],
    ['ENXIO on a software bus for silence', software(2), 6, /^no-answer: Nothing answers/],
    ['EAGAIN on a Pi 5 for a low SDA', PI_5, 11, /^bus-stuck: SDA is held low/],
  ])('take %s', (_, files, errno, expected) => {
    expect(explained(files, errno)).toMatch(expected);
  });

  it('suggest no software bus after a timeout on one, or on a Pi 5', () => {
    for (const files of [software(2), PI_5]) expect(explained(files, 110)).not.toContain('i2c-gpio');
  });

  it.each([
    [0x3e, /pull-ups.*PCA9515/],
    [0x31, /serial mode/],
    [0x7f, /level shifter/],
    [0x20, /level shifter/],
  ])('say why the board at %i can be silent, and take it for no 8-bit address', (address, cure) => {
    expect(explained(PI_4, 121, address)).toMatch(cure);
    expect(explained(PI_4, 121, address)).not.toContain('8-bit');
  });
});

describe('a serial port', () => {
  function consolePort() {
    const port = join(machine({ ttyS0: '' }), 'ttyS0');
    chmodSync(port, 0o620);
    return port;
  }

  it('with a login console needs raspi-config, not a group', () => {
    const { message, cure } = explainSerial(new Error('Error: Permission denied'), consolePort());
    expect(`${message} ${cure}`).toMatch(/login console.*raspi-config/);
    expect(cure).not.toContain('usermod');
  });

  it('is warned of by the daemon if it opens in spite of a console', async () => {
    const t = await testDaemon({ displays: { lcd: onBus('bv4618-serial', '16x2', { bus: consolePort() }) } });
    expect((await t.call('GET', '~')).warnings).toEqual([
      expect.stringMatching(/login console.*raspi-config/),
    ]);
    expect(t.logs.filter(({ msg }) => msg.includes('login console'))).toHaveLength(1);
  });

  it("is known to have a console from the kernel's list, also through a link", () => {
    const root = machine({ ttyS0: '', ttyUSB0: '', 'sys/class/tty/console/active': 'ttyS0 tty1\n' });
    symlinkSync(join(root, 'ttyS0'), join(root, 'serial0'));
    expect(['serial0', 'ttyUSB0'].map((name) => portWarnings(join(root, name), root).length)).toEqual([1, 0]);
  });

  it('named serial0 is the debug connector on a Pi 5 only', () => {
    const root = machine(PI_5);
    expect(machineModel(root)).toBe('Raspberry Pi 5 Model B Rev 1.0');
    expect(portWarnings(join(root, 'serial0'), root)).toEqual([expect.stringContaining('/dev/ttyAMA0')]);
    const older = machine({ 'proc/device-tree/model': 'Raspberry Pi 4 Model B Rev 1.5\0' });
    expect(portWarnings(join(older, 'serial0'), older)).toEqual([]);
  });
});

it('only warns of a missing backlight chip, as the daemon does', () => {
  const devices = wired('aip31068', { backlightChip: 'grove-v4' });
  expect(judgeAnswer(devices[0], [{ address: 0x3e }], devices)).toMatchObject({
    level: 'warning',
    cure: expect.stringContaining('backlightChip'),
  });
});

it('names the limits of ARMv6, and of no other processor', () => {
  expect(['armv6l', 'armv7l', 'aarch64'].map((name) => checkProcessor(name).length)).toEqual([1, 0, 0]);
});

it('suggests the WS0010 for a backpack that answers, unless its controller is set', () => {
  const cures = (more, findings = []) => adviceFor(wired('pcf8574', more), findings).map(({ cure }) => cure);
  expect(cures({})).toEqual([expect.stringContaining('controller: ws0010')]);
  expect(cures({ controller: 'ws0010' })).toEqual([]);
  expect(cures({}, [{ level: 'problem', subject: 'lcd' }])).toEqual([]);
});
