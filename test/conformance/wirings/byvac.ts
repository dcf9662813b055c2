const SLOW = /short delays/;
const ONE_SIZE = { sizes: [['20x4']] };

/** The other readings of ByVac's documents. Those that cannot affect one another share a wiring. */
export const wirings = [
  {
    label: 'bv4618 in the other reading',
    driver: 'bv4618',
    settings: { textBytes: 1 },
    variant: {
      resetErases: false,
      screen: { fourthLineStart: 0xd0, countsGlyphRows: false },
      takesControlCodes: false,
      escapeStartsOver: true,
      textBytes: 1,
      stuckTopBit: true,
    },
  },
  {
    label: 'bv4618 that queues unread replies',
    driver: 'bv4618',
    variant: { queuesReplies: true, reply: [0x12, 0x0a] },
    ...ONE_SIZE,
  },
  {
    label: 'bv4618 that needs 20 ms, on a Pi that garbles',
    driver: 'bv4618',
    variant: { commandMs: 20, earlyTransfer: 'garbled' },
    warning: SLOW,
    ...ONE_SIZE,
  },
  {
    label: 'bv4618 with firmware 1.1',
    driver: 'bv4618',
    variant: { version: [1, 1], resetErases: false },
    warning: /last cell/,
    sparesLastCell: true,
  },
  {
    label: 'bv4618-serial in the other reading',
    driver: 'bv4618-serial',
    variant: {
      resetErases: false,
      screen: { fourthLineStart: 0xd0, countsGlyphRows: false },
      escapeStartsOver: true,
      lineFeedLetter: 'r',
      otherDialect: true,
    },
    ...ONE_SIZE,
  },
  {
    label: 'bv4618-serial with firmware 1.1 that acknowledges everything',
    driver: 'bv4618-serial',
    variant: { version: [1, 1], acknowledgesAll: true },
    warning: /last cell/,
    sparesLastCell: true,
    ...ONE_SIZE,
  },
  {
    label: 'bv4208 without command 55',
    driver: 'bv4208',
    variant: { lacks: [0x55] },
    warning: /test pattern/,
    ...ONE_SIZE,
  },
  {
    label: 'bv4218 that is slow, on a Pi that garbles',
    driver: 'bv4218',
    variant: { busyMs: { clear: 45, lcdByte: 0.8 }, earlyTransfer: 'garbled' },
    warning: SLOW,
    ...ONE_SIZE,
  },
  {
    label: 'bv4218 in the other reading',
    driver: 'bv4218',
    settings: { repeatedStart: true },
    variant: {
      countsFrom: 0x7e,
      lacks: [0x94, 0x95, 0x96],
      needsRepeatedStart: true,
      // Another order, and a real key's code for an empty buffer.
      keyMap: [11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 12, 13, 14, 15, 0],
    },
    ...ONE_SIZE,
  },
];

/** By driver, what it needs beside its name: `settings`, `sizes` and `settingsFor(size)`. */
export const defaults = {};
