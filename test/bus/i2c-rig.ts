import { fork } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { BusError } from '../../drivers/bus/error.js';
import { I2cStandIn } from '../stand-in/i2c.js';

export const DIST = new URL('../../dist/', import.meta.url);

/** The built I2cDev and the real i2c-bus addon in a child process, on bus 1 of a stand-in. */
export async function i2cRig({ device = '/dev/i2c-1', dist = DIST, ...options } = {}) {
  const standIn = await I2cStandIn.start();
  const bus = standIn.addBus(1, options);
  const moduleUrl = new URL('drivers/bus/i2c/i2c-dev.js', dist).href;
  const child = fork(new URL('i2c-child.js', import.meta.url), [moduleUrl, device], {
    env: { ...process.env, NODE_PATH: '', ...standIn.env },
    execArgv: [],
    serialization: 'advanced',
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await standIn.stop();
  });

  const died = new AbortController();
  child.on('exit', () => died.abort('The child process ended. Has `npm run build` been run?'));
  const answer = async () => (await once(child, 'message', { signal: died.signal }))[0];
  await answer();

  const remote =
    (method) =>
    async (...args) => {
      child.send({ method, args });
      const { value, error } = await answer();
      if (error) throw new BusError(error.code, error.message, error.cure);
      return value;
    };
  const methods = ['write', 'read', 'readAfter', 'probe', 'close'];
  const transport = Object.fromEntries(methods.map((method) => [method, remote(method)]));
  return { standIn, bus, transport };
}
