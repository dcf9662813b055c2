import type { LogSettings } from '../util/log.js';

export interface ServerSettings extends LogSettings {
  host: string;
  /** 0 picks a free port. */
  port: number;
  /** Requests a second for each client. 0 is off. */
  rateLimit: number;
  allowedOrigins: string[];
  allowedHosts: string[];
  trustProxy: string[];
  /** The paths of PEM files. */
  tlsCert?: string;
  tlsKey?: string;
  maxConnections: number;
  requestTimeoutMs: number;
}
