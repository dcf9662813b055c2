import { once } from 'node:events';
import { request } from 'node:http';
import { connect, createServer } from 'node:net';
import { Aedes } from 'aedes';
import { WebSocket } from 'ws';
import { defer, patiently } from './scope.js';

// Each sends all that it is given at once, and ends when all has been answered.

/** One request on a connection of its own. */
export async function expectStatus(status: number, url: string, method: string, body?: object) {
  const sent = request(url, { method, agent: false }).end(body && JSON.stringify(body));
  const [response] = await patiently(once(sent, 'response'), () => `${url} got no answer.`);
  if (response.statusCode !== status) throw new Error(`${url} gave ${response.statusCode}, not ${status}.`);
  await once(response.resume(), 'end');
}

/** Writes to a TCP port, and gives all that comes back until `last`. The connection stays open. */
async function exchange(port: number, bytes: Buffer, last: string) {
  const socket = connect(port, '127.0.0.1').setEncoding('latin1');
  defer(() => socket.destroy());
  const chunks = [];
  const ended = new Promise((resolve, reject) => {
    socket.on('error', reject).on('data', (chunk) => {
      chunks.push(chunk);
      if (chunks.slice(-2).join('').includes(last)) resolve(undefined);
    });
  });
  socket.write(bytes);
  await patiently(ended, () => `Port ${port} did not answer everything.`);
  return chunks.join('');
}

/** `requests` are lists of a method, a path and perhaps a body. */
export async function pipeline({ url }, status: number, requests) {
  const { host, port } = new URL(url);
  const texts = [...requests, ['GET', '/healthz']].map(([method, path, body]) => {
    const json = body ? JSON.stringify(body) : '';
    const length = body ? `Content-Length: ${Buffer.byteLength(json)}\r\n` : '';
    return `${method} ${path} HTTP/1.1\r\nHost: ${host}\r\n${length}\r\n${json}`;
  });
  const answers = await exchange(Number(port), Buffer.from(texts.join('')), '{"status":"ok"}');
  if (answers.split(`HTTP/1.1 ${status} `).length <= requests.length)
    throw new Error(`Not all gave ${status}.`);
}

export async function socketBurst({ url }, ok: boolean, messages: object[]) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/v1/events?types=status`);
  defer(() => socket.terminate());
  await once(socket, 'message');
  let left = messages.length;
  const answered = new Promise((resolve, reject) => {
    socket.on('message', (data) => {
      const start = data.toString('utf8', 0, 200);
      if (!start.includes('"type":"result"')) return;
      if (!start.includes(`"ok":${ok}`)) reject(new Error(`An operation gave ${start}`));
      if (--left === 0) resolve(undefined);
    });
  });
  for (const message of messages) socket.send(JSON.stringify({ display: 'lcd', ...message }));
  await patiently(answered, () => `${left} operations got no result.`);
}

export async function lcdprocBurst({ printed }, lines: string[]) {
  const [, port] = await printed(/LCDproc clients reach .*? port (\d+)/);
  const bytes = Buffer.from(['hello', ...lines, 'test_func the-end\n'].join('\n'), 'latin1');
  const [refusal] = /huh\?.*/.exec(await exchange(Number(port), bytes, 'the-end')) ?? [];
  if (refusal) throw new Error(refusal);
}

/** A broker on a free loopback port, for the node `bench`. */
export async function startBroker() {
  const broker = await Aedes.createBroker();
  const server = createServer(broker.handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => new Promise((resolve) => broker.close(() => server.close(resolve))));
  const heard = (topic: string) =>
    new Promise((resolve) =>
      broker.subscribe(
        topic,
        (_, done) => resolve(done()),
        () => undefined,
      ),
    );
  const online = heard('lcdhub/bench/lcd/state');
  const publish = (leaf: string, body: object) =>
    new Promise((resolve) =>
      broker.publish({ topic: `lcdhub/bench/${leaf}`, payload: JSON.stringify(body), qos: 0 }, resolve),
    );

  /** `messages` are pairs of a topic under the node and a body. */
  async function burst(messages) {
    await patiently(online, () => 'The daemon did not reach the broker.');
    // The node answers in order, so its refusal of a made-up display comes last.
    const refused = heard('lcdhub/bench/none/error');
    for (const [leaf, body] of [...messages, ['none/text', {}]]) await publish(leaf, body);
    await patiently(refused, () => 'The daemon did not work through the messages.');
  }
  return { config: { url: `mqtt://127.0.0.1:${server.address().port}`, node: 'bench' }, burst };
}
