import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';

/** A client on a loopback port. Lines are Latin-1 strings, so that each character is one byte. */
export async function openClient(port: number) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  onTestFinished(() => void socket.destroy());
  let received = '';
  socket.setEncoding('latin1').on('data', (text) => (received += text));
  socket.on('error', () => undefined);
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'connect');

  /** The lines that come before `last`. */
  async function until(last: string) {
    while (!received.includes(`${last}\n`)) {
      if (socket.destroyed) throw new Error(`closed after ${JSON.stringify(received.slice(-200))}`);
      await Promise.race([new Promise((resolve) => socket.once('data', resolve)), closed]);
    }
    const at = received.indexOf(`${last}\n`);
    const lines = received.slice(0, at).split('\n').slice(0, -1);
    received = received.slice(at + last.length + 1);
    return lines;
  }

  /** Gives all that has come since the last call, up to the last reply to these lines. */
  async function send(...lines: string[]) {
    // `test_func` is answered even before `hello`.
    socket.write([...lines, 'test_func end-of-lines\n'].join('\n'), 'latin1');
    return (await until('test_func_func:  1 -> end-of-lines')).slice(0, -1);
  }

  return { socket, send, until, closed: closed.then(() => received) };
}

/** The time that each `run` takes, unless glyphs make painting slower. */
const RUN_MS = 300;

/** A daemon whose display `lcd` has a listener on a free loopback port. */
export async function lcdprocDaemon(lcdproc = {}, display = onBus('bv4618')) {
  const document = { displays: { lcd: display }, lcdproc: { port: 0, ...lcdproc } };
  const rig = await testDaemon(document);
  const port = rig.logs.find((line) => line.lcdprocPort).lcdprocPort;

  /** A client that has said hello and sent these lines. */
  async function client(...first: string[]) {
    const opened = await openClient(port);
    /** Sends lines that must all succeed, lets them reach the glass, and gives what else has come. */
    async function run(...lines: string[]) {
      const replies = await opened.send(...lines);
      await rig.clock.advance(RUN_MS);
      const display = rig.hub.displays.get('lcd');
      if (display.panel.status === 'online')
        await rig.clock.run(display.panel.painted(display.describe().revision));
      const others = [...replies, ...(await opened.send())].filter((line) => line !== 'success');
      if (others.some((line) => line.startsWith('huh?'))) throw new Error(others.join('\n'));
      return others;
    }
    await opened.send('hello', 'client_set -name Test');
    return { ...opened, run, first: await run(...first) };
  }

  /** Lets real input and output happen, without moving the clock. */
  async function settled(condition: () => boolean) {
    while (!condition()) await new Promise((resolve) => setImmediate(resolve));
  }

  const screens = () =>
    rig.hub.displays
      .get('lcd')
      .screens.all()
      .map(({ spec }) => spec)
      .slice(1);
  const top = () => rig.glass()[0].trimEnd();
  return { ...rig, document, port, client, settled, screens, top };
}

/** The lines that make a screen that shows its own id. */
export function screen(id: string, options = '') {
  const set = options ? [`screen_set ${id} ${options}`] : [];
  return [`screen_add ${id}`, ...set, `widget_add ${id} w string`, `widget_set ${id} w 1 1 ${id}`];
}

/** The lines that add widgets to screen `s`. Each is its type, then its parameters; `>` puts it in the last frame. */
export function widgets(...descriptions: string[]) {
  let frame;
  return descriptions.flatMap((description, index) => {
    const [, inside, type, parameters] = /^(>?)(\w+) (.*)$/s.exec(description);
    const add = `widget_add s w${index} ${type}${inside ? ` -in ${frame}` : ''}`;
    if (type === 'frame') frame = `w${index}`;
    return [add, `widget_set s w${index} ${parameters}`];
  });
}
