import type { FastifyInstance } from 'fastify';
import type { ServerSettings } from './config.js';

/** The daemon cannot start, and the message says what to change. */
export class ListenError extends Error {}

const CURES: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Stop the other program, or choose another with --port or server.port.',
  EACCES: 'this user may not open that port. Choose one above 1023.',
  EADDRNOTAVAIL: 'this machine has no such address. Use one of its own, or 0.0.0.0 for all.',
  ENOTFOUND: 'that name is not known. Use an address, such as 127.0.0.1 or 0.0.0.0.',
};

/**
 * Takes the port before `prepare` runs, so that a second daemon fails before it touches the first one's
 * buses. Requests that come in between wait.
 */
export async function listen(
  app: FastifyInstance,
  { host, port }: ServerSettings,
  prepare: () => Promise<void>,
): Promise<void> {
  let held: (() => void)[] | undefined = [];
  app.addHook('preParsing', (_request, _reply, _payload, done) => {
    if (held) held.push(done);
    else done();
  });
  try {
    await app.listen({ host, port });
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new ListenError(`Cannot listen on ${host}, port ${port}: ${CURES[code] ?? message}`);
  }
  await prepare();
  for (const proceed of held) proceed();
  held = undefined;
}
