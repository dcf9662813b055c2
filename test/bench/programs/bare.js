// The yardstick: Fastify and i2c-bus, sending the changed cells of a 20x4 backpack in one transfer a frame.
import { Buffer } from 'node:buffer';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';
import Fastify from 'fastify';
import i2c from 'i2c-bus';

const [RS, E, LIGHT] = [0x01, 0x04, 0x08];
const bus = await i2c.openPromisified(1);
const send = (values) => bus.i2cWrite(0x27, values.length, Buffer.from(values));
const nibble = (rs, high) => [LIGHT | rs | high | E, LIGHT | rs | high];
const byte = (rs, value) => [...nibble(rs, value & 0xf0), ...nibble(rs, (value << 4) & 0xf0)];

const wakeUp = [0x30, 0x30, 0x30, 0x20].map((high) => nibble(0, high));
for (const values of [[], ...wakeUp, ...[0x28, 0x0c, 0x06, 0x01].map((value) => byte(0, value))]) {
  await send([LIGHT, ...values]);
  await sleep(5);
}

let shown = ' '.repeat(80);
let painted = Promise.resolve();

function paint(lines) {
  // In DDRAM, rows 2 and 3 continue rows 0 and 1.
  const wanted = [0, 2, 1, 3].map((row) => (lines[row] ?? '').padEnd(20)).join('');
  const values = [];
  for (let cell = 0, next = -1; cell < 80; cell++) {
    if (wanted[cell] === shown[cell]) continue;
    if (cell !== next) values.push(LIGHT, ...byte(0, 0x80 | (cell < 40 ? cell : cell + 24)), LIGHT | RS);
    values.push(...byte(RS, wanted.charCodeAt(cell)));
    next = cell + 1;
  }
  shown = wanted;
  return send(values);
}

const app = Fastify();
app.put('/v1/displays/lcd/text', async ({ body }) => {
  await (painted = painted.then(() => paint(body.lines)));
  return {};
});
// For the flood: a route that only parses and answers.
app.put(
  '/v1/displays/none/text',
  ({ body }, reply) => void reply.code(202).send({ rows: body.lines.length }),
);
process.stdout.write(`listening on ${await app.listen({ host: '127.0.0.1', port: 0 })}\n`);
