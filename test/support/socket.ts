import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';

/** A real WebSocket to a daemon. Rejects with the HTTP status if the upgrade is refused. */
export async function openSocket(url: string, query = '', options = {}, protocols = []) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/v1/events${query}`, protocols, options);
  onTestFinished(() => socket.terminate());
  socket.setMaxListeners(0);
  const messages = [];
  const closed = new Promise((resolve) => socket.on('close', resolve));
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  await once(socket, 'open');

  /** The first message that matches, whenever it comes. */
  async function find(matches) {
    while (!messages.some(matches)) await once(socket, 'message');
    return messages.find(matches);
  }

  let lastId = 0;
  /** Sends an operation, and gives its result. */
  function ask(message) {
    const id = ++lastId;
    socket.send(JSON.stringify({ id, ...message }));
    return find((reply) => reply.type === 'result' && reply.id === id);
  }

  return {
    ...{ socket, messages, closed, find, ask },
    hello: await find(({ type }) => type === 'hello'),
    /** The messages of one type, once all that the daemon has sent so far have arrived. */
    async received(type) {
      await ask({ op: 'ping' });
      return messages.filter((message) => message.type === type);
    },
  };
}
