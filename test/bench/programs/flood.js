// Keeps `depth` text writes in flight on each of `connections` to a display, until its parent says to stop.
// With `pauseMs`, it rests that long whenever all have their answers.
import { once } from 'node:events';
import { connect } from 'node:net';
import process from 'node:process';
import { setTimeout } from 'node:timers';
import { URL } from 'node:url';

const LONGEST_MS = 300_000;
const STATUS_LINE = /HTTP\/1\.1 (\d{3})/g;
/** One less than a match, which a chunk may cut in two. */
const OVERLAP = 11;

const { url, ids, depth, connections, pauseMs } = JSON.parse(process.argv[2]);
const { host, port } = new URL(url);
const nowMs = () => Number(process.hrtime.bigint()) / 1e6;
let stopping = false;
let answers = 0;
let serial = process.pid << 16;

/** Four rows alike, from a hash, so that almost every cell differs between any two writes. */
function nextLines() {
  const word = (Math.imul(++serial, 2654435761) >>> 0).toString(36).padStart(5, '0').slice(-5);
  return new Array(4).fill(word.repeat(4));
}

/** Resolves with its last write, once every one has its answer. */
async function floodConnection(id) {
  const socket = connect({ host: '127.0.0.1', port, noDelay: true }).setEncoding('latin1');
  const head = `PUT /v1/displays/${id}/text HTTP/1.1\r\nHost: ${host}\r\nContent-Type: application/json\r\n`;
  const last = { id };
  let [unanswered, tail] = [0, ''];

  function refill() {
    let requests = '';
    for (; unanswered < depth; unanswered++) {
      const body = JSON.stringify({ lines: (last.lines = nextLines()) });
      requests += `${head}Content-Length: ${body.length}\r\n\r\n${body}`;
    }
    last.sentMs = nowMs();
    socket.write(requests);
  }

  socket.on('connect', refill).on('data', (chunk) => {
    const text = tail + chunk;
    tail = text.slice(-OVERLAP);
    for (const [, status] of text.matchAll(STATUS_LINE)) {
      if (status !== '202') throw new Error(`A write was refused: ${text}`);
      answers++;
      unanswered--;
    }
    if (stopping && unanswered === 0) socket.destroy();
    else if (pauseMs && unanswered === 0) setTimeout(refill, pauseMs);
    else if (!pauseMs && !stopping && unanswered < depth) refill();
  });
  await once(socket, 'close');
  if (unanswered > 0) throw new Error('The server closed a connection.');
  return last;
}

async function flood(id) {
  const [last] = await Promise.all(Array.from({ length: connections }, () => floodConnection(id)));
  // Several connections have no order among them, so one more write follows them at once.
  return connections === 1 ? last : floodConnection(id);
}

process.on('disconnect', () => process.exit());
setTimeout(() => process.exit(1), LONGEST_MS);

const startedMs = nowMs();
const floods = Promise.all(ids.map(flood));
process.send('started');
await once(process, 'message');
stopping = true;
const perSecond = (1000 * answers) / (nowMs() - startedMs);
process.send({ perSecond, last: await floods });
