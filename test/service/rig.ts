import {
  appendFileSync,
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { installService } from '../../server/cli/setup/service/install.js';
import { uninstallService } from '../../server/cli/setup/service/uninstall.js';
import { scratchDir } from '../support/daemon.js';

export const LCD = { driver: 'pcf8574', bus: '/dev/i2c-1', size: '16x2' };
export const CONFIG = '/etc/lcdhub/lcdhub.yaml';
export const UNIT = '/etc/systemd/system/lcdhub.service';
export const RULES = '/etc/udev/rules.d/60-lcdhub.rules';
export const SCRIPT = '/usr/local/lib/node_modules/lcdhub/dist/server/cli/main.js';
export const OWN_CONFIG = '/home/pi/lcdhub.yaml';
export const SERVICE_GID = 64_123;

/** A booted Pi in a scratch folder. Its programs only note that they ran; the interop suite uses the real ones. */
export function scratchPi({ node = '/usr/bin/node', script = SCRIPT, ...given } = {}) {
  const root = realpathSync(scratchDir());
  const at = (path) => join(root, path);
  function put(path, content, mode = 0o644) {
    mkdirSync(dirname(at(path)), { recursive: true });
    for (let dir = dirname(path); dir !== '/'; dir = dirname(dir)) chmodSync(at(dir), 0o755);
    writeFileSync(at(path), typeof content === 'string' ? content : JSON.stringify(content));
    chmodSync(at(path), mode);
  }
  put(node, '', 0o755);
  put(script, '');
  put('/run/systemd/system/.keep', '');
  put('/etc/group', 'dialout:x:64020:\ni2c:x:64021:\ngpio:x:64022:\ninput:x:64023:\n');
  put(OWN_CONFIG, { displays: { lcd: LCD } });

  const pi = { ran: [], printed: [], groups: [], isActive: false, crashes: false, answers: false };
  const machine = {
    ...{ root, isBooted: true, isSuperuser: true, program: [at(node), at(script)] },
    whyFails(...words) {
      const [program, verb] = words;
      if (verb === 'is-active') return pi.isActive ? undefined : '';
      if (verb !== '--version') pi.ran.push(words.join(' '));
      if (verb === 'restart') pi.isActive = pi.answers = !pi.crashes;
      if (program === 'systemd-sysusers') appendFileSync(at('/etc/group'), `lcdhub:x:${SERVICE_GID}:\n`);
      return undefined;
    },
    whyNotAlive: async () => (pi.answers ? undefined : 'ECONNREFUSED'),
    setGroup: (path, gid) => pi.groups.push([path.slice(root.length).replace('.partial', ''), gid]),
    sleep: async () => undefined,
    print: (...lines) => pi.printed.push(...lines),
    ...given,
  };
  const printing = (command) => async (options) => {
    pi.printed.length = 0;
    await command({ config: at(OWN_CONFIG), ...options }, machine);
    return pi.printed.join('\n');
  };
  return Object.assign(pi, {
    ...{ at, put, machine, install: printing(installService), uninstall: printing(uninstallService) },
    read: (path) => readFileSync(at(path), 'utf8'),
    mode: (path) => statSync(at(path)).mode & 0o777,
    /** What has been run, and every file with its mode and content. */
    snapshot: () => [
      ...pi.ran,
      ...readdirSync(root, { recursive: true }).map((name) => {
        const stats = lstatSync(at(name));
        return [name, stats.mode, stats.isFile() && readFileSync(at(name), 'utf8')];
      }),
    ],
  });
}
