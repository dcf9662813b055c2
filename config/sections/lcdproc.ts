import { Type, type Static } from '@sinclair/typebox';
import { fields } from '../../drivers/commands.js';
import type { Section } from './section.js';

const schema = fields({ port: Type.Integer({ default: 13666 }), display: Type.String() });

export type LcdprocConfig = Static<typeof schema>;

export const lcdproc: Section = {
  key: 'lcdproc',
  describe: () => schema,
  read: (setting) => (setting.given ? { lcdproc: setting.items().flatMap((i) => i.fields(schema) ?? []) } : {}),
};
