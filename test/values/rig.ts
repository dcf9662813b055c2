import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { eventually } from '../mqtt/rig.js';
import { onBus, testDaemon } from '../support/daemon.js';

/** A web server on loopback. `respond(call, response)` gives JSON or text to send, or answers by itself. */
export async function webServer(respond = () => '') {
  const calls = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const call = { method, url, headers, body: Buffer.concat(await request.toArray()).toString() };
    calls.push(call);
    const body = respond(call, response);
    if (body === undefined) return;
    response.setHeader('content-type', typeof body === 'string' ? 'text/plain' : 'application/json');
    response.end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, calls };
}

export async function liveDaemon(document, given = {}) {
  const rig = await testDaemon(document, given);
  const rows = () => rig.glass().map((row) => row.trimEnd());
  const [display] = rig.hub.displays.values();
  return {
    ...rig,
    rows,
    document,
    /** Waits for real input and output with the clock standing still, then lets the glass catch up. */
    async settled(condition) {
      await eventually(condition);
      await rig.clock.advance(300);
    },
    shows: (text) => () => rig.hub.displays.get(display.id).describe().lines.join('\n').includes(text),
    value: async (name) => (await rig.request('GET', `~/values/${name}`)).body,
  };
}

/** A 16x2 with a keypad and these settings. */
export const panel = (more = {}, top = {}, given = {}) =>
  liveDaemon({ displays: { lcd: onBus('bv4618', '16x2', { repairMs: 0, ...more }) }, ...top }, given);

/** An example config, with each URL that it calls pointed at a server of the test's own. */
export function example(name, server = undefined) {
  const text = readFileSync(join(import.meta.dirname, '../../config/examples', name), 'utf8');
  const document = parse(text.replace(/https?:\/\/[^/]+/g, server?.url ?? 'no-server'));
  return { ...document, server: { ...document.server, host: '127.0.0.1' } };
}
