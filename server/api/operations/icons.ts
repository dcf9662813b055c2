import { Type } from '@sinclair/typebox';
import { iconCell } from '../../screens/widgets/icon.js';
import { cellDots } from '../../text/cell-dots.js';
import { icons } from '../../text/icons.js';
import { displayOperation, noInput } from './operation.js';

const iconSchema = Type.Object(
  {
    name: Type.String(),
    char: Type.Optional(Type.String({ description: 'The character that draws it in a text.' })),
    rows: Type.Array(Type.Integer(), { description: 'Its dots, as for a glyph.' }),
    own: Type.Boolean({ description: "It is one of the display's own glyphs." }),
  },
  { title: 'Icon' },
);

export const iconsOperation = displayOperation({
  name: 'listIcons',
  summary: "List what an icon widget can show: the display's own glyphs, then the built-in icons",
  methods: ['GET'],
  path: '/icons',
  scopes: ['read'],
  input: noInput,
  result: Type.Object({ icons: Type.Array(iconSchema) }),
  run: ({ glyphs, surface: { charset } }) => ({
    icons: [...new Set([...glyphs.keys(), ...icons.keys()])].flatMap((name) => {
      const cell = iconCell(name, charset);
      const { char } = glyphs.get(name) ?? icons.get(name) ?? {};
      return cell ? { name, char, rows: [...cellDots(cell, charset.rom)], own: glyphs.has(name) } : [];
    }),
  }),
});
