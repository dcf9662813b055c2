import { mkdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { hostname, networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { systemClock } from '../../drivers/clock.js';
import { LcdhubClient } from '../../server/client/index.js';
import { eventually } from '../cli/rig.js';
import { emulateBoard } from '../stand-in/board.js';
import { DeviceStandIn } from '../stand-in/devices.js';
import { I2cStandIn } from '../stand-in/i2c.js';
import { scratchDir } from '../support/daemon.js';
import { freePort } from '../support/free-port.js';
import { glassText } from '../support/glass.js';
import { USUAL_DISPLAY } from './configs.js';
import { terminal } from './shell.js';

const CONFIG = '/etc/lcdhub/lcdhub.yaml';
const ENABLED = '/etc/systemd/system/multi-user.target.wants/lcdhub.service';

/** Does what systemd would with the enabled unit of the system in `root`, but for its user and its sandbox. */
function serviceIn(root, { start, run }, client) {
  let running;
  function unit() {
    const text = readFileSync(join(root, readlinkSync(join(root, ENABLED))), 'utf8');
    const values = (key) => text.match(new RegExp(`(?<=^${key}=).*`, 'gm'));
    const pairs = values('Environment').flatMap((line) => line.replace('%S', '/var/lib').split(' '));
    const paths = pairs.map((pair) => pair.replace('=/', `=${root}/`).split(/=(.*)/, 2));
    return { values, env: Object.fromEntries(paths) };
  }
  return {
    async start() {
      const { values, env } = unit();
      running = start(`exec ${values('ExecStart')[0]}`, env);
      await eventually(() => client.displays()).toMatchObject([{ status: 'online' }]);
    },
    async stop() {
      running.signal('SIGTERM');
      expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
    },
    async reload() {
      const { values, env } = unit();
      const reloads = () => running.output.stdout.split('The config is reloaded').length;
      const before = reloads();
      const result = await run(values('ExecReload').join('\n'), { ...env, MAINPID: String(running.pid) });
      expect(result).toMatchObject({ code: 0, stderr: '' });
      await eventually(reloads).toBe(before + 1);
    },
  };
}

/** Whether two rows show this machine's name and address. A long name moves, so part of it will do. */
function isStatus([name, address]) {
  const addresses = Object.values(networkInterfaces())
    .flat()
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map((found) => found.address);
  const isAddress = addresses.length > 0 ? addresses.includes(address) : address === '--';
  return name !== '' && hostname().includes(name) && isAddress;
}

/** A Pi with a 16x2 on a backpack, and with `buttons` on its header. Installing the service needs root. */
export async function standInPi(buttons) {
  const [i2c, devices] = [await I2cStandIn.start(), await DeviceStandIn.start()];
  onTestFinished(() => Promise.all([i2c.stop(), devices.stop()]));
  const keypad = { driver: 'gpio', buttons };
  const [config] = resolveConfig({ displays: { lcd: { ...USUAL_DISPLAY, keypad } } }).displays;
  const [{ device, map }] = config.keypads;
  const keys = await device.model.emulate({ options: device.options, clock: systemClock });
  const { emulator } = await emulateBoard('pcf8574');
  i2c.addBus(1).plug(emulator);
  devices.addChip().connect(keys);

  const [root, port] = [scratchDir(), await freePort()];
  const shell = terminal(port, { ...i2c.env, ...devices.env });
  const client = new LcdhubClient({ url: `http://127.0.0.1:${port}` });
  const service = serviceIn(root, shell, client);
  const rows = () => glassText(emulator, config).map((row) => row.trimEnd());
  return {
    ...{ ...shell, rows, reloadService: service.reload },
    showsAddress: () => isStatus(rows()),
    isLit: () => emulator.backlight,
    violations: () => [...emulator.lcd.violations, ...keys.violations],
    press: (name) => keys.press(Number(Object.keys(map).find((code) => map[code] === name))),
    keypadOnline: () =>
      eventually(() => client.displays()).toMatchObject([{ keypads: [{ status: 'online' }] }]),
    editConfig: (edit) => writeFileSync(join(root, CONFIG), edit(readFileSync(join(root, CONFIG), 'utf8'))),
    async installService() {
      mkdirSync(join(root, 'etc'));
      expect(await shell.run(`lcdhub install-service --root '${root}'`)).toMatchObject({
        code: 0,
        stderr: '',
      });
      await service.start();
    },
    async reboot() {
      await service.stop();
      emulator.powerCycle();
      await service.start();
    },
  };
}
