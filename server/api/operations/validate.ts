import type { Static, TObject } from '@sinclair/typebox';
import { findProblems, pathText, type Path } from '../../validation/validate.js';
import { Problem, type ProblemCode } from '../problem.js';

export function validate<Schema extends TObject>(
  schema: Schema,
  value: unknown,
  code: ProblemCode = 'invalid-request',
): Static<Schema> {
  const problems = findProblems(schema, value);
  if (problems.length === 0) return value as Static<Schema>;
  const errors = problems.map(({ path, message }) => ({ field: pathText(path) || 'body', message }));
  throw new Problem(code, errors.map(({ field, message }) => `${field}: ${message}`).join(' '), { errors });
}

/** For a fault that the schema cannot see. */
export function invalidField({ path, message }: { path: Path; message: string }): Problem {
  const field = pathText(path);
  return new Problem('invalid-request', `${field}: ${message}`, { errors: [{ field, message }] });
}
