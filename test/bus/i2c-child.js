// Runs the built I2cDev for i2c-rig.ts, since LD_PRELOAD only reaches a new process.
import process from 'node:process';

const [moduleUrl, device] = process.argv.slice(2);
const { I2cDev } = await import(moduleUrl);
const transport = new I2cDev(device);

process.on('message', ({ method, args }) => {
  transport[method](...args).then(
    (value) => process.send({ value }),
    ({ code, message, cure }) => process.send({ error: { code, message, cure } }),
  );
});
process.send({});
