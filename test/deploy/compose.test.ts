import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { resolveConfig } from '../../config/load.js';
import { textOf } from './files.js';

const { services, volumes } = parse(textOf('deploy/compose.yaml'));
const service = services.lcdhub;

test('the container has a read-only root, no capabilities and no privileges', () => {
  expect(service).toMatchObject({
    read_only: true,
    cap_drop: ['ALL'],
    security_opt: ['no-new-privileges:true'],
  });
  for (const key of ['privileged', 'cap_add', 'user', 'network_mode', 'pid'])
    expect(service).not.toHaveProperty(key);
});

test("the bus is mapped as a device, with the host's group by number", () => {
  expect(service.devices).toEqual(['/dev/i2c-1:/dev/i2c-1']);
  expect(service.group_add).toEqual([expect.stringMatching(/^\$\{I2C_GID:\?.*stat -c %g \/dev\/i2c-1/)]);
});

test("the config's folder is read-only, and the image's state directory is a named volume", () => {
  const [, stateDir] = /LCDHUB_STATE_DIR=(\S+)/.exec(textOf('Dockerfile'));
  const configDir = dirname(service.environment.LCDHUB_CONFIG);
  expect(service.volumes).toEqual([`./config:${configDir}:ro`, `state:${stateDir}`]);
  expect(volumes).toHaveProperty('state');
});

test('the published port is the one that the daemon listens on by default', () => {
  const { port } = resolveConfig({}).server;
  expect(service.ports).toEqual([`${port}:${port}`]);
  expect(textOf('Dockerfile')).toContain(`EXPOSE ${port}\n`);
});
