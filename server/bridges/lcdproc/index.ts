import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { isLoopback } from '../../../config/sections/auth.js';
import type { LcdprocConfig } from '../../../config/sections/lcdproc.js';
import { ListenError } from '../../http/listen.js';
import type { Hub } from '../../hub/hub.js';
import type { Bridge } from '../index.js';
import { Connection } from './client-socket.js';
import { CAPS } from './limits.js';
import { Station } from './server.js';

/** Finds a client whose machine has vanished, so that its screens go. */
const KEEP_ALIVE_MS = 60_000;

const CURES: Record<string, string> = {
  EADDRINUSE:
    'the port is in use. If LCDd has it, run `sudo systemctl disable --now lcdproc`; else change lcdproc.port.',
  EACCES: 'this user may not open that port. Set lcdproc.port above 1023.',
  EADDRNOTAVAIL: 'this machine has no such address. Set lcdproc.host to one of its own, or to 0.0.0.0.',
};

export async function startLcdproc(config: LcdprocConfig, hub: Hub): Promise<Bridge> {
  const { host, display: id } = config;
  const log = hub.log.child({ display: id });
  const display = hub.displays.get(id);
  if (!display)
    throw new ListenError(`There is no display "${id}" for LCDproc clients. Change lcdproc.display.`);

  const server = createServer({
    allowHalfOpen: true,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  server.maxConnections = CAPS.clients;
  try {
    await once(server.listen(config.port, host), 'listening');
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new ListenError(
      `Cannot listen for LCDproc clients on ${host}, port ${config.port}: ${CURES[code] ?? message}`,
    );
  }

  const station = new Station(config, display, hub.clock);
  const unsubscribe = hub.events.subscribe((event) => {
    if (event.type === 'key' && event.display === id) station.keyboard.take(event);
  });
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    new Connection(socket, station, log, hub.turns).start();
  });
  server.once('drop', () => {
    log.warn(`An LCDproc client was turned away: ${CAPS.clients} are connected.`);
  });
  server.on('error', (error) => {
    log.warn(`An LCDproc client could not be accepted: ${error.message}`);
  });

  const { port } = server.address() as AddressInfo;
  log.info({ lcdprocPort: port }, `LCDproc clients reach ${id} on ${host}, port ${port}.`);
  if (!isLoopback(host))
    log.warn(
      `LCDproc has no authentication: whoever reaches port ${port} can write to ${id} and read its keys.`,
    );

  return {
    displaysChanged() {
      const next = hub.displays.get(id);
      if (next) station.stage.moveTo(next);
    },
    async stop(reason) {
      unsubscribe();
      if (reason === 'reload') station.stage.clear();
      station.stage.stop();
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
