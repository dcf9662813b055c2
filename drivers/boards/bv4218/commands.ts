import { Type } from '@sinclair/typebox';
import { sleep } from '../../clock.js';
import { commandFor, commonArgs } from '../../commands.js';
import { readEeprom, writableOffset, writeEeprom } from '../../families/byvac/eeprom.js';
import { withoutTopBit } from '../../families/byvac/protocol.js';
import { fields } from '../../schema.js';
import type { Bv4218Driver } from './driver.js';
import { BUFFER_KEYS } from './keypad.js';

const KEY_MAP_START = 0x12;
const CLEAR_KEY_BUFFER = 0x14;
const GET_SCAN_CODE = 0x15;
const CLEAR_INTERRUPT_PIN = 0x16;
const SET_INTERRUPT_PIN = 0x17;
const DUMP_KEY_BUFFER = 0x18;

const KEYS = 12;
/** The byte after the map is the reply for an empty buffer (section 6.3). */
const MAP_ENTRIES = 16;
/** With its top bit stuck, any higher code would read as another key or as no key. */
const MAX_KEY_CODE = 0x7e;
const WAIT_POLL_MS = 20;

const command = commandFor<Bv4218Driver>();

export const keypadCommands = [
  command({
    name: 'read-key-map',
    description: 'Reads the table that turns scan codes into key codes.',
    args: commonArgs.none,
    async run({ port }) {
      const offset = await port.askSmall(KEY_MAP_START);
      const table = await readEeprom(port, offset, MAP_ENTRIES + 1);
      return { offset, codes: table.slice(0, MAP_ENTRIES), noKey: table[MAP_ENTRIES] };
    },
  }),
  command({
    name: 'write-key-map',
    description: 'Stores the table that turns scan codes into key codes.',
    args: fields({
      codes: Type.Array(Type.Integer({ minimum: 0, maximum: MAX_KEY_CODE }), {
        minItems: KEYS,
        maxItems: MAP_ENTRIES,
        description: 'The key code for each scan code, from scan code 0 on.',
      }),
    }),
    destructive: true,
    async run({ port }, { codes }) {
      const offset = await writableOffset(port, KEY_MAP_START, 'key map');
      await writeEeprom(port, offset, codes);
      return { offset, codes };
    },
  }),
  command({
    name: 'read-scan-codes',
    description: 'Takes the buffered presses as raw scan codes. They give no key events.',
    args: fields({
      waitMs: Type.Optional(
        Type.Integer({
          minimum: 0,
          maximum: 10_000,
          description:
            'How long to wait for a first press. Polling keeps the buffer empty, so give this and then press a key.',
        }),
      ),
    }),
    reveals: 'keys',
    takesKeys: true,
    async run({ port, keypad }, { waitMs = 0 }) {
      const { clock } = port.setup;
      const deadline = clock.now() + waitMs;
      let count = await keypad.count();
      while (count === 0 && clock.now() < deadline) {
        await sleep(clock, WAIT_POLL_MS);
        count = await keypad.count();
      }
      const scanCodes: number[] = [];
      while (scanCodes.length < count) scanCodes.push(await port.askSmall(GET_SCAN_CODE));
      return { scanCodes };
    },
  }),
  command({
    name: 'dump-key-buffer',
    description: 'Reads all 16 bytes of the key buffer, old presses included, and takes none of them.',
    args: commonArgs.none,
    reveals: 'old-keys',
    run: async ({ port, keypad }) => ({
      count: await keypad.count(),
      data: (await port.ask([DUMP_KEY_BUFFER], BUFFER_KEYS)).map(withoutTopBit),
    }),
  }),
  command({
    name: 'clear-key-buffer',
    description: 'Drops the presses that have not been read.',
    args: commonArgs.none,
    takesKeys: true,
    async run({ port }) {
      await port.send([CLEAR_KEY_BUFFER]);
      return undefined;
    },
  }),
  command({
    name: 'read-key-down',
    description: 'Says whether a key is being held.',
    args: commonArgs.none,
    reveals: 'presses',
    run: async ({ keypad }) => ({ down: await keypad.isDown() }),
  }),
  command({
    name: 'set-interrupt-pin',
    description: 'Sets pin 8 of the keypad connector. The board also pulls it low while keys are buffered.',
    args: fields({ high: Type.Boolean({ description: 'True for logic 1.' }) }),
    async run({ port }, { high }) {
      await port.send([high ? SET_INTERRUPT_PIN : CLEAR_INTERRUPT_PIN]);
      return undefined;
    },
  }),
];
