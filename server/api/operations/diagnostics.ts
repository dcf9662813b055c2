import { Type } from '@sinclair/typebox';
import { packageVersion } from '../../util/package-files.js';
import { requireAllDisplays } from '../access.js';
import { faultSchema } from '../display-schemas.js';
import { KEPT_FAULTS } from '../limits.js';
import { hubOperation, noInput } from './operation.js';

const pastFault = Type.Object({
  ageMs: Type.Integer(),
  display: Type.String(),
  keypad: Type.Optional(Type.String({ description: "The keypad's driver, if it was a keypad that failed." })),
  error: faultSchema,
});

export const diagnosticsOperation = hubOperation({
  name: 'getDiagnostics',
  summary: "Get the daemon's versions, its config file and its recent faults",
  methods: ['GET'],
  path: '/v1/diagnostics',
  scopes: ['read'],
  input: noInput,
  result: Type.Object(
    {
      version: Type.String(),
      node: Type.String(),
      uptimeMs: Type.Integer(),
      configFile: Type.Optional(Type.String({ description: 'The demo has none.' })),
      configChanged: Type.Boolean({ description: 'The file has changed since the daemon read it.' }),
      faults: Type.Array(pastFault, {
        description: `The last ${KEPT_FAULTS} times that a display or a keypad went offline, oldest first.`,
      }),
    },
    { title: 'Diagnostics' },
  ),
  run(_, { hub, caller }) {
    requireAllDisplays(caller);
    const { configFile, configChanged, faults } = hub.diagnostics;
    const uptimeMs = Math.round(hub.clock.now() - hub.startedMs);
    return { version: packageVersion(), node: process.version, uptimeMs, configFile, configChanged, faults };
  },
});
