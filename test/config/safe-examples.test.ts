import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadConfig } from '../../config/load.js';
import { isLoopback } from '../../server/util/loopback.js';
import { example, liveDaemon } from '../values/rig.js';

const examples = readdirSync('config/examples').map((name) => ({
  name,
  ...loadConfig({ file: `config/examples/${name}`, env: {} }),
}));

test.each(examples)('$name does not open the daemon to the network with a public token', ({ server }) => {
  expect(isLoopback(server.host)).toBe(true);
});

test('only OLEDs, which burn in, go dark without a key to wake them', () => {
  const goesDark = ({ backlightTimeoutMs, keypads }) => backlightTimeoutMs > 0 && keypads.length === 0;
  expect(examples.filter(({ displays }) => displays.some(goesDark)).map(({ name }) => name)).toEqual([
    'pcf8574-ws0010.yaml',
    'ssd1306.yaml',
    'us2066.yaml',
  ]);
});

test("the backpack's example does not go dark after a minute", async () => {
  const { clock, emulator } = await liveDaemon(example('pcf8574.yaml'));
  await clock.fastForward(90_000);
  expect(emulator().backlight).toBe(true);
});
