import { fileURLToPath } from 'node:url';
import { Validator } from '@seriousme/openapi-schema-validator';

/** Each method of each path in the committed document, with its references resolved. */
export async function describedRoutes() {
  const validator = new Validator();
  await validator.validate(fileURLToPath(new URL('../../openapi/openapi.json', import.meta.url)));
  return Object.entries(validator.resolveRefs().paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      path,
      method: method.toUpperCase(),
      ...operation,
    })),
  );
}
