/** What one listener accepts. Beyond these a command gets `huh?`, but a text is cut and a connection closed. */
export const CAPS = {
  clients: 32,
  lineBytes: 8192,
  /** LCDd's limit, counting the command. */
  tokens: 39,
  idBytes: 128,
  textBytes: 1024,
  /** Beyond this, replies are dropped. */
  unsentBytes: 256 * 1024,
  /** For each client, and again for each screen. */
  keys: 64,
  framesDeep: 8,
} as const;

/** For each client. All clients together may have `SHARES` times as many. */
export const QUOTAS = { screens: 64, widgets: 1024, 'menu items': 256 } as const;
export const SHARES = 4;
