import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A TCP relay to a daemon, which a test can cut, stall or point elsewhere. */
export async function relay(url: string) {
  const sockets = new Set();
  const link = {
    to: url,
    /** Sees what the daemon sends, and gives what to pass on. */
    filter: (bytes) => bytes,
    cut() {
      for (const socket of sockets) socket.destroy();
    },
  };
  const server = createServer((near) => {
    const far = connect(Number(new URL(link.to).port), '127.0.0.1');
    for (const socket of [near, far]) sockets.add(socket.on('error', () => undefined));
    near.pipe(far);
    far.on('data', (bytes) => near.write(link.filter(bytes))).on('close', () => near.end());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    link.cut();
    server.close();
  });
  return Object.assign(link, { url: `http://127.0.0.1:${server.address().port}` });
}
