// Another client: reads a display and writes to a second one, by turns, until its parent asks for the longest wait.
import { readFileSync } from 'node:fs';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';

const PAUSE_MS = 2;

const { url, pid } = JSON.parse(process.argv[2]);
const agent = new Agent({ keepAlive: true });
const nowMs = () => Number(process.hrtime.bigint()) / 1e6;
/** The processor time of the daemon's main thread. Unlike the wait, it hardly depends on the machine's load. */
const workedMs = () => Number(readFileSync(`/proc/${pid}/schedstat`, 'utf8').split(' ')[0]) / 1e6;

async function ask(method, path, body) {
  const [response] = await once(request(url + path, { method, agent }).end(body), 'response');
  if (response.statusCode >= 300) throw new Error(`${method} ${path} gave ${response.statusCode}.`);
  await once(response.resume(), 'end');
}

const REQUESTS = [
  () => ask('GET', '/healthz'),
  () => ask('GET', '/v1/displays/lcd'),
  () => ask('PUT', '/v1/displays/pad/text', 'Hello'),
];

let stopping = false;
process.on('disconnect', () => process.exit()).on('message', () => (stopping = true));
for (const send of REQUESTS) await send();
process.send('started');

const longest = { waitMs: 0, workMs: 0 };
for (let count = 0; !stopping; count++) {
  const [fromMs, workFromMs] = [nowMs(), workedMs()];
  await REQUESTS[count % REQUESTS.length]();
  longest.waitMs = Math.max(longest.waitMs, nowMs() - fromMs);
  longest.workMs = Math.max(longest.workMs, workedMs() - workFromMs);
  await sleep(PAUSE_MS);
}
process.send(longest);
