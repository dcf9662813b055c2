import type { FastifyRequest } from 'fastify';
import { Problem } from '../api/problem.js';
import { isLoopback } from '../util/loopback.js';
import type { ServerSettings } from './config.js';
import { OriginPolicy } from './origin.js';

const EVERY_ADDRESS = ['0.0.0.0', '::'];
const OWN_ADDRESSES = ['127.0.0.1', '::1'];

/**
 * Who may reach the server, as the newest config says. The listening socket stays until a restart, so after a
 * reload this turns away whoever the new address, or the new demand for TLS, would have kept out.
 */
export class Exposure {
  origins: OriginPolicy;
  /** Undefined while the socket is no more open than the config says. */
  private allowedAddresses: string[] | undefined;

  constructor(private readonly listening: ServerSettings) {
    this.origins = new OriginPolicy(listening);
  }

  follow(settings: ServerSettings): void {
    const { listening } = this;
    this.origins = new OriginPolicy(settings);
    const lacksTls = settings.tlsCert !== undefined && listening.tlsCert === undefined;
    const hasMoved = settings.host !== listening.host && !EVERY_ADDRESS.includes(settings.host);
    const isTooOpen = (lacksTls || hasMoved) && !isLoopback(listening.host);
    this.allowedAddresses = isTooOpen ? [...OWN_ADDRESSES, ...(lacksTls ? [] : [settings.host])] : undefined;
  }

  checkAddress({ socket }: FastifyRequest): void {
    if (this.allowedAddresses?.includes(socket.localAddress?.replace(/^::ffff:/, '') ?? '') ?? true) return;
    throw new Problem(
      'forbidden',
      'The config no longer allows this connection: server.host or TLS has changed. Restart lcdhub.',
    );
  }
}
