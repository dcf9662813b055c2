import { Type, type Static } from '@sinclair/typebox';
import { fields } from '../../drivers/commands.js';
import type { Section } from './section.js';

const schema = fields({ url: Type.String() });

export type MqttConfig = Static<typeof schema>;

export const mqtt: Section = {
  key: 'mqtt',
  describe: () => schema,
  read: (setting) => (setting.given ? { mqtt: setting.fields(schema) } : {}),
};
