/** What one daemon accepts. docs/security.md lists these. */
export const LIMITS = {
  /** A request body or a WebSocket message. */
  bodyBytes: 64 * 1024,
  /** A sender cannot be told to send less, and a large group of alerts comes in one body. */
  webhookBytes: 1024 * 1024,
  widgetsPerScreen: 64,
  /** In UTF-16 units. It bounds the time that one step of all its marquees takes. */
  textPerScreen: 8192,
  // For each display:
  screens: 64,
  glyphs: 256,
  notifications: 32,
  prompts: 16,
  /** Results that can still be fetched. */
  endedPrompts: 64,
  commands: 32,
  /** Those that are pushed, and their size together as JSON. */
  values: 64,
  valueBytes: 256 * 1024,
  /** Lists and objects within one another, in a value. */
  valueDepth: 32,
  alerts: 500,
  // For each WebSocket:
  waitingOperations: 64,
  /** Beyond this much unsent data, frames collapse to the newest. */
  collapseBytes: 32 * 1024,
  /** Beyond this much, the socket is closed. */
  unsentBytes: 512 * 1024,
  /** Key events held for clients that resume. */
  keyHistory: 1024,
} as const;

/** How many past faults the diagnostics list. */
export const KEPT_FAULTS = 50;
