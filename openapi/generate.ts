import { writeFileSync } from 'node:fs';
import { asyncapiDocument } from './asyncapi.js';
import { openapiDocument } from './openapi.js';

// Run from the project's root by `npm run generate`.
writeFileSync('openapi/openapi.json', `${JSON.stringify(openapiDocument(), null, 2)}\n`);
writeFileSync('openapi/asyncapi.json', `${JSON.stringify(asyncapiDocument(), null, 2)}\n`);
