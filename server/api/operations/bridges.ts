import { maySee } from '../access.js';
import { bridgesSchema } from '../bridge-schemas.js';
import { hubOperation, noInput } from './operation.js';

export const bridgeOperations = [
  hubOperation({
    name: 'listBridges',
    summary: 'See whether MQTT is connected, and which LCDproc clients there are',
    methods: ['GET'],
    path: '/v1/bridges',
    scopes: ['read'],
    input: noInput,
    result: bridgesSchema,
    run(_, { hub, caller }) {
      const { mqtt = { configured: false, connected: false }, listeners = [] } =
        hub.outlets.bridges?.() ?? {};
      const visible = listeners.filter(({ display }) => maySee(caller, display));
      return { mqtt, lcdproc: { configured: visible.length > 0, listeners: visible } };
    },
  }),
];
