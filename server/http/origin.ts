import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { FastifyRequest } from 'fastify';
import { Problem, quote } from '../api/problem.js';
import { isLoopback } from '../util/loopback.js';
import type { ServerSettings } from './config.js';

/** Keeps web pages out of a daemon that has no tokens, which any browser on the network can reach. */
export class OriginPolicy {
  private readonly origins: Set<string>;
  private readonly hosts: Set<string>;
  private readonly onNetwork: boolean;
  /** Nearly every request names the same host as the one before. */
  private lastKnown: string | undefined;

  constructor({ allowedOrigins, allowedHosts, host }: ServerSettings) {
    this.origins = new Set(allowedOrigins.map((origin) => origin.toLowerCase().replace(/\/$/, '')));
    const named = [...this.origins].flatMap((origin) => URL.parse(origin)?.host ?? []);
    const own = ['localhost', host, hostname(), `${hostname()}.local`];
    this.hosts = new Set([...own, ...allowedHosts, ...named].map(nameOf));
    this.onNetwork = !isLoopback(host);
  }

  /** Whether the config lets pages from this origin read our answers. */
  lists(origin: string): boolean {
    return this.origins.has(origin.toLowerCase());
  }

  /** Behind a trusted proxy `host` is X-Forwarded-Host. A page can set that too, so `headers.host` also counts. */
  check({ host, headers: { host: direct = '', origin } }: Pick<FastifyRequest, 'host' | 'headers'>): void {
    // A page can point its own DNS name at this machine, and is then its own origin.
    const stranger = [direct, host].find((name) => name !== this.lastKnown && !this.knowsHost(nameOf(name)));
    if (stranger !== undefined) {
      const detail = `This daemon does not know itself as ${quote(stranger)}. Add the name to server.allowedHosts.`;
      throw new Problem('host-not-allowed', detail);
    }
    this.lastKnown = host;
    if (origin !== undefined && !this.lists(origin) && URL.parse(origin)?.host !== host.toLowerCase()) {
      const detail = `Pages from ${quote(origin)} may not use this daemon. Add it to server.allowedOrigins.`;
      throw new Problem('origin-not-allowed', detail);
    }
  }

  private knowsHost(name: string): boolean {
    if (this.hosts.has(name) || name === '' || isIP(name) !== 0) return true;
    // Nobody on the internet can own these, such as a container's name or raspberrypi.local.
    return name.endsWith('.localhost') || (this.onNetwork && /^[\w-]+(\.local)?$/.test(name));
  }
}

/** Without port, brackets or final dot. */
function nameOf(host: string): string {
  const bare = host.startsWith('[') ? host.slice(1, host.indexOf(']')) : host.replace(/:\d*$/, '');
  return bare.toLowerCase().replace(/\.$/, '');
}
