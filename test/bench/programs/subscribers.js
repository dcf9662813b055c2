// Holds `count` WebSockets, and tells its parent when the last of them has had each key.
import { once } from 'node:events';
import process from 'node:process';
import { WebSocket } from 'ws';

const { url, count } = JSON.parse(process.argv[2]);
/** By the order of the keys: the message, and how many sockets have had it. */
const keys = [];

async function subscribe() {
  const socket = new WebSocket(url);
  await once(socket, 'message');
  let heard = 0;
  socket.on('message', (message) => {
    const key = (keys[heard++] ??= { message, sockets: 0 });
    if (!key.message.equals(message) || keys.at(-2)?.message.equals(message))
      throw new Error(`A subscriber lost a key, or had one twice: ${message}`);
    if (++key.sockets < count) return;
    process.send({ atMs: Number(process.hrtime.bigint()) / 1e6, code: JSON.parse(message).code });
  });
  socket.on('close', (code) => {
    throw new Error(`A subscriber was closed with ${code}.`);
  });
}

process.on('disconnect', () => process.exit());
process.on('message', () => process.send({ keys: keys.length }));
for (let opened = 0; opened < count; opened++) await subscribe();
process.send('subscribed');
