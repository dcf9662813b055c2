import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { adapterName, busClockHz } from '../../drivers/bus/i2c/sysfs.js';

const HZ_400K = Buffer.from('00061a80', 'hex');

/** A sysfs in which bus 1 is `adapter`. Files are given from /sys/devices. */
function sysfs(files, adapter = 'soc/i2c-1') {
  const root = mkdtempSync(join(tmpdir(), 'lcdhub-sys-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const node = join(root, 'devices', adapter, 'i2c-dev/i2c-1');
  mkdirSync(node, { recursive: true });
  mkdirSync(join(root, 'class/i2c-dev'), { recursive: true });
  symlinkSync(node, join(root, 'class/i2c-dev/i2c-1'));
  symlinkSync('../../../i2c-1', join(node, 'device'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, 'devices', name)), { recursive: true });
    writeFileSync(join(root, 'devices', name), content);
  }
  return root;
}

it("reads the device tree's big-endian clock-frequency", () => {
  expect(busClockHz('/dev/i2c-1', sysfs({ 'soc/i2c-1/of_node/clock-frequency': HZ_400K }))).toBe(400_000);
});

it("goes by i2c-gpio's delay, since that driver ignores clock-frequency", () => {
  const root = sysfs({
    'soc/i2c-1/of_node/i2c-gpio,delay-us': Buffer.of(0, 0, 0, 2),
    'soc/i2c-1/of_node/clock-frequency': HZ_400K,
  });
  expect(busClockHz('/dev/i2c-1', root)).toBe(250_000);
});

it("gives a kernel multiplexer's channel the rate of its parent", () => {
  const root = sysfs({ 'soc/i2c-22/of_node/clock-frequency': HZ_400K }, 'soc/i2c-22/i2c-1');
  expect(busClockHz('/dev/i2c-1', root)).toBe(400_000);
});

it.each([
  ['missing', {}],
  ['cut short', { 'soc/i2c-1/of_node/clock-frequency': Buffer.of(1) }],
  ['zero', { 'soc/i2c-1/of_node/clock-frequency': Buffer.alloc(4) }],
])('has no rate when the property is %s', (_, files) => {
  expect(busClockHz('/dev/i2c-1', sysfs(files))).toBeUndefined();
});

it('names the adapter of a bus that exists', () => {
  const root = sysfs({ 'soc/i2c-1/i2c-dev/i2c-1/name': 'bcm2835 (i2c@7e804000)\n' });
  expect(adapterName('/dev/i2c-1', root)).toBe('bcm2835 (i2c@7e804000)');
  expect(adapterName('/dev/i2c-2', root)).toBeUndefined();
});
