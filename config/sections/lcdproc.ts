import { isIP } from 'node:net';
import { Type, type TUnsafe } from '@sinclair/typebox';
import { fields, oneOf } from '../../drivers/schema.js';
import type { LcdprocConfig } from '../../server/bridges/lcdproc/config.js';
import { decoderFor } from '../../server/text/decode.js';
import { listOf, quoted } from '../../server/validation/wording.js';
import { checkDisplayId, displayIds } from '../display/references.js';
import { Setting } from '../setting.js';
import { displayId } from './displays.js';
import type { Context, Section } from './section.js';

const keyName = Type.String({ pattern: '^[!-~]{1,32}$', examples: ['Enter'] });

function keyTable(description: string): TUnsafe<Record<string, string>> {
  const patternProperties = { '^.+$': keyName };
  return Type.Unsafe({
    type: 'object',
    description,
    patternProperties,
    additionalProperties: false,
    default: {},
  });
}

const listener = fields({
  host: Type.String({
    default: '127.0.0.1',
    description: 'The address to listen on. The protocol has no authentication.',
    examples: ['0.0.0.0'],
  }),
  port: Type.Integer({ minimum: 0, maximum: 65535, default: 13666, description: '0 picks a free port.' }),
  display: Type.Optional(Type.String({ ...displayId, description: 'Default: the only one.' })),
  encoding: Type.String({
    default: 'utf8',
    description:
      "Of the text that clients send: utf8, latin1, a code page, or rom for the codes of the display's ROM.",
    examples: ['utf8', 'latin1', 'rom', 'cp1251', 'koi8-r', 'iso-8859-15'],
  }),
  tickMs: Type.Integer({
    minimum: 20,
    maximum: 10_000,
    default: 125,
    description: 'The unit of every duration and speed in the protocol.',
  }),
  heartbeat: oneOf(['open', 'on', 'off'], {
    default: 'open',
    description: '`open`: on screens that ask for it. `on`: on all that do not refuse it.',
  }),
  clientBacklight: Type.Boolean({ default: true, description: 'Clients may switch the backlight.' }),
  keys: keyTable("From the keypad's names to LCDproc's, over the defaults, such as C: Escape."),
  longKeys: keyTable('What a key means when it is held, on boards that can tell, such as Select: Escape.'),
  menuKey: Type.String({
    ...keyName,
    default: 'Escape',
    description: "LCDproc's name of the key that opens the menu. `none` leaves every key to clients.",
  }),
});

const schema = Type.Union([Type.Null(), Type.Boolean(), listener, Type.Array(listener)], {
  description: 'Serve LCDproc clients: one listener, or a list with one for each display.',
});

export const lcdproc: Section = {
  key: 'lcdproc',
  describe: () => schema,
  read(section, context) {
    const { value, source, findings, path } = section;
    if (value === undefined || value === false) return {};
    // A bare `lcdproc:` asks for the defaults.
    const entries =
      value === null || value === true ? [new Setting({}, source, findings, path)] : section.items();
    const listeners: LcdprocConfig[] = [];
    for (const entry of entries) listeners.push(...readListener(entry, listeners, context));
    return { lcdproc: listeners };
  },
};

function readListener(entry: Setting, earlier: LcdprocConfig[], context: Context): LcdprocConfig[] {
  const given = entry.fields(listener);
  if (!given) return [];
  const { host, port } = given;
  const encoding = readEncoding(given.encoding, entry.child('encoding'));
  if (!isIP(host) && host !== 'localhost') {
    entry.child('host').fail("is not an IP address. Give one of this machine's without a port, or 0.0.0.0.");
  }
  if (port !== 0 && earlier.some((other) => other.port === port && other.host === host)) {
    entry.child('port').fail(`another listener has port ${port}. Give each its own.`);
  } else if (port !== 0 && port === context.config.server?.port) {
    entry.child('port').fail(`HTTP is served on port ${port}. Choose another.`);
  }
  const setting = entry.child('display');
  const display = setting.failed ? undefined : readDisplay(given.display, setting, context);
  if (display === undefined) return [];
  if (earlier.some((other) => other.display === display)) {
    setting.fail(`another listener serves ${quoted(display)}. Keep one: it takes many clients.`);
  }
  return [{ ...given, encoding, display }];
}

function readEncoding(given: string, setting: Setting): string {
  const name = given.trim().toLowerCase();
  if (/^utf-?8$/.test(name)) return 'utf8';
  if (/^(latin-?1|iso-?8859-?1)$/.test(name)) return 'latin1';
  if (name !== 'rom' && (decoderFor(name)?.encoding ?? 'utf-16').startsWith('utf-16')) {
    setting.fail(
      'is not an encoding that clients can use. Use utf8, latin1, rom, or a code page such as cp1251.',
    );
  }
  return name;
}

function readDisplay(id: string | undefined, setting: Setting, context: Context): string | undefined {
  const ids = displayIds(context);
  if (id !== undefined) checkDisplayId(id, setting, context);
  else if (ids.length > 1)
    setting.fail(`is missing, and there are several displays. Use ${listOf(ids, 'or')}.`);
  return setting.failed ? undefined : (id ?? ids[0]);
}
