import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { ListenerStatus } from '../../api/bridge-schemas.js';
import { ListenError } from '../../http/listen.js';
import type { Hub } from '../../hub/hub.js';
import { isLoopback } from '../../util/loopback.js';
import type { Bridge } from '../bridge.js';
import { LastError } from '../last-error.js';
import { ClientSocket } from './client-socket.js';
import type { LcdprocConfig } from './config.js';
import { CAPS } from './limits.js';
import { LcdprocServer } from './server.js';

/** Finds a client whose machine has vanished, so that its screens go. */
const KEEP_ALIVE_MS = 60_000;

const CURES: Record<string, string> = {
  EADDRINUSE:
    'the port is in use. If LCDd has it, run `sudo systemctl disable --now lcdproc`; else change lcdproc.port.',
  EACCES: 'this user may not open that port. Set lcdproc.port above 1023.',
  EADDRNOTAVAIL: 'this machine has no such address. Set lcdproc.host to one of its own, or to 0.0.0.0.',
};

export async function startLcdproc(config: LcdprocConfig, hub: Hub): Promise<Bridge<ListenerStatus>> {
  const { host, display: id } = config;
  const log = hub.log.child({ display: id });
  const display = hub.displays.get(id);
  if (!display)
    throw new ListenError(`There is no display "${id}" for LCDproc clients. Change lcdproc.display.`);

  const listener = createServer({
    allowHalfOpen: true,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  listener.maxConnections = CAPS.clients;
  try {
    await once(listener.listen(config.port, host), 'listening');
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new ListenError(
      `Cannot listen for LCDproc clients on ${host}, port ${config.port}: ${CURES[code] ?? message}`,
    );
  }

  const server = new LcdprocServer(config, display, hub.clock);
  const unsubscribe = hub.events.subscribe((event) => {
    if (event.type === 'key' && event.display === id) server.keyboard.take(event);
  });
  hub.outlets.reservations.set(id, (key) => server.keyboard.wants(key));
  const sockets = new Set<Socket>();
  listener.on('connection', (socket) => {
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    new ClientSocket(socket, server, log, hub.turns).start();
  });
  const lastError = new LastError(hub.clock);
  const turnedAway = `An LCDproc client was turned away: ${CAPS.clients} are connected.`;
  listener.on('drop', () => lastError.note(turnedAway));
  listener.once('drop', () => {
    log.warn(turnedAway);
  });
  listener.on('error', (error) => {
    log.warn(lastError.note(`An LCDproc client could not be accepted: ${error.message}`));
  });

  const { port } = listener.address() as AddressInfo;
  log.info({ lcdprocPort: port }, `LCDproc clients reach ${id} on ${host}, port ${port}.`);
  if (!isLoopback(host))
    log.warn(
      `LCDproc has no authentication: whoever reaches port ${port} can write to ${id} and read its keys.`,
    );

  return {
    status() {
      const clients = server.describeClients();
      return {
        display: id,
        host,
        port,
        listening: listener.listening,
        lastError: lastError.describe(),
        clients,
      };
    },
    displaysChanged() {
      const next = hub.displays.get(id);
      if (next) server.sync.moveTo(next);
    },
    async stop(reason) {
      unsubscribe();
      hub.outlets.reservations.delete(id);
      if (reason === 'reload') server.sync.clear();
      server.sync.stop();
      server.sync.display.overrideOutputs(undefined);
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => listener.close(resolve));
    },
  };
}
