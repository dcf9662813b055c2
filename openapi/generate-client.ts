import { readFileSync, writeFileSync } from 'node:fs';
import { clientApi, type AsyncApi, type OpenApi } from './client-api.js';

// Run from the project's root by `npm run generate`, once the two documents are written.
const read = (name: string): unknown => JSON.parse(readFileSync(`openapi/${name}.json`, 'utf8'));
writeFileSync(
  'server/client/api.ts',
  await clientApi(read('openapi') as OpenApi, read('asyncapi') as AsyncApi),
);
