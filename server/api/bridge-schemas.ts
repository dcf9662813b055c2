import { Type, type Static } from '@sinclair/typebox';

const errorSchema = Type.Object(
  {
    message: Type.String({ description: 'The cause, and what to do.' }),
    ageMs: Type.Integer({ description: 'How long ago it last happened.' }),
  },
  { title: 'BridgeError', description: 'It is kept after the bridge has recovered.' },
);

const mqttStatusSchema = Type.Object(
  {
    configured: Type.Boolean(),
    connected: Type.Boolean(),
    broker: Type.Optional(
      Type.String({ description: 'Only its scheme, host and port.', examples: ['mqtt://127.0.0.1:1883'] }),
    ),
    node: Type.Optional(Type.String({ description: 'Its topics begin with `lcdhub/<node>/`.' })),
    version: Type.Optional(
      Type.String({ description: 'Of the protocol, while connected.', examples: ['5'] }),
    ),
    discovery: Type.Optional(Type.Boolean({ description: 'The displays are announced to Home Assistant.' })),
    lastError: Type.Optional(errorSchema),
  },
  { title: 'MqttStatus' },
);

const clientSchema = Type.Object(
  {
    id: Type.Integer({ description: 'Its screens are named `lcdproc:<id>:...`.' }),
    name: Type.Optional(Type.String({ description: 'What it calls itself.' })),
    address: Type.Optional(Type.String({ description: 'Where it connects from.' })),
    screens: Type.Integer(),
    keys: Type.Array(Type.String(), { description: 'Those that it has reserved.' }),
    menu: Type.Boolean(),
  },
  { title: 'LcdprocClient' },
);

const listenerSchema = Type.Object(
  {
    display: Type.String(),
    host: Type.String(),
    port: Type.Integer(),
    listening: Type.Boolean(),
    lastError: Type.Optional(errorSchema),
    clients: Type.Array(clientSchema),
  },
  { title: 'LcdprocListener' },
);

export const bridgesSchema = Type.Object(
  {
    mqtt: mqttStatusSchema,
    lcdproc: Type.Object({ configured: Type.Boolean(), listeners: Type.Array(listenerSchema) }),
  },
  { title: 'Bridges' },
);

export type BridgeError = Static<typeof errorSchema>;
export type MqttStatus = Static<typeof mqttStatusSchema>;
export type ListenerStatus = Static<typeof listenerSchema>;
export type BridgesStatus = Static<typeof bridgesSchema>;
