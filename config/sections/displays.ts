import { Type } from '@sinclair/typebox';
import { boards } from '../../drivers/registry.js';
import { onKeySchema } from '../display/actions.js';
import { devicesOf, readDisplay } from '../display/display.js';
import { glyphsSchema } from '../display/glyphs.js';
import { keypadSchema } from '../display/keypad.js';
import { commonSettings, displaySchema } from '../display/schema.js';
import { screensSchema } from '../display/screens.js';
import { valuesSchema } from '../display/values.js';
import { Setting } from '../setting.js';
import { reportConflicts } from '../wiring/index.js';
import type { Section } from './section.js';

/** Safe as it is in a URL path, a comma-separated query, an MQTT topic and a metric label. */
const ID = /^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$/;
export const displayId = Type.String({ pattern: ID.source, examples: ['hall'] });

const alreadyChecked = Object.fromEntries(Object.keys(commonSettings).map((key) => [key, true]));

export const DEMO = { demo: { driver: 'bv4618', bus: 'virtual', size: '20x4' } };

export const displays: Section = {
  key: 'displays',
  describe: () =>
    Type.Unsafe({
      type: 'object',
      description: 'The displays by id.',
      propertyNames: displayId,
      additionalProperties: {
        type: 'object',
        required: Type.Object(commonSettings).required,
        properties: {
          ...commonSettings,
          keypad: keypadSchema(),
          glyphs: glyphsSchema,
          values: valuesSchema,
          screens: screensSchema,
          onKey: onKeySchema,
        },
        allOf: boards.map((board) => ({
          if: { required: ['driver'], properties: { driver: { const: board.name } } },
          // The common settings are spelled out once, above.
          then: {
            ...displaySchema(board),
            properties: { ...displaySchema(board).properties, ...alreadyChecked },
            required: displaySchema(board).required?.filter((key) => !(key in commonSettings)),
          },
        })),
      },
    }),
  read(section) {
    const listed = section.entries();
    if (listed.some(([id, { value }]) => id === 'driver' && typeof value === 'string')) {
      section.fail(
        'these settings belong to no display. Put an id such as `hall:` above them, and indent them.',
      );
      return {};
    }
    const entries = listed.length > 0 ? listed : new Setting(DEMO, {}, section.findings).entries();
    const found = entries.flatMap(([id, setting]) => {
      if (!ID.test(id)) {
        setting.fail(
          'this id is not safe in URLs. Use up to 64 of A-Z, a-z, 0-9, and after the first, - and _.',
        );
      }
      const display = readDisplay(id, setting);
      return display ? [{ display, setting }] : [];
    });
    reportConflicts(found.flatMap(({ display, setting }) => devicesOf(display, setting)));
    return { displays: found.map(({ display }) => display) };
  },
};
