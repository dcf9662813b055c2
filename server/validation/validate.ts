import { createRequire } from 'node:module';
import type { Ajv, DefinedError, ValidateFunction } from 'ajv';
import { branchesOf, hasTypeOf, isRecord, type SchemaNode } from './schema-node.js';
import { expected, missing, mustBe, quoted, unknownField } from './wording.js';

export type Path = (string | number)[];

export interface Problem {
  path: Path;
  /** The cause, then the cure, to follow the path and a colon. It never repeats a value: any could be a secret. */
  message: string;
}

const MOST_PROBLEMS = 20;
/** One problem can be several errors, one for each branch of a union. */
const MOST_ERRORS_IN_LIST = 10 * MOST_PROBLEMS;
const validators = new WeakMap<object, ValidateFunction>();
let ajv: Ajv | undefined;

/** Each schema object is compiled once and for good, so keep it in a constant. */
export function findProblems(schema: object, value: unknown): Problem[] {
  const validate = validatorFor(schema);
  if (validate(value)) return [];
  const problems = new Map<string, Problem>();
  for (const error of outermost(validate.errors as DefinedError[])) {
    const base = pathOf(error.instancePath, value);
    for (const { path, message } of explain(error)) {
      const problem = { path: [...base, ...path], message };
      problems.set(JSON.stringify(problem), problem);
      if (problems.size === MOST_PROBLEMS) return [...problems.values()];
    }
  }
  return [...problems.values()];
}

/** Such as `widgets[0].text`. */
export function pathText(path: readonly (string | number)[]): string {
  const step = (key: string | number): string => {
    if (typeof key === 'number') return `[${key}]`;
    return /^[\w$-]{1,64}$/.test(key) ? `.${key}` : `[${quoted(key)}]`;
  };
  return path.map(step).join('').replace(/^\./, '');
}

function validatorFor(schema: object): ValidateFunction {
  let validate = validators.get(schema);
  if (!validate) {
    ajv ??= createAjv();
    validate = ajv.compile(schema);
    validators.set(schema, validate);
  }
  return validate;
}

/**
 * With `allErrors`, Ajv describes every bad item of a list, and a body can hold 30,000. This ends each of its
 * loops over items once that loop has found plenty, which cannot change a verdict.
 */
function withEarlyExits(code: string): string {
  const loop = /for\(let (i\d+)=(\d+); \1<(len\d+);/g;
  return code.replace(loop, `for(let $1=$2, most=errors+${MOST_ERRORS_IN_LIST}; $1<$3 && errors<most;`);
}

function createAjv(): Ajv {
  const module = createRequire(import.meta.url)('ajv') as { Ajv: typeof Ajv };
  return new module.Ajv({
    allErrors: true,
    discriminator: true,
    verbose: true,
    strict: false,
    strictNumbers: true,
    addUsedSchema: false,
    validateFormats: false,
    // The rest only spares start-up time and memory.
    meta: false,
    validateSchema: false,
    messages: false,
    code: { optimize: false, process: withEarlyExits },
  });
}

/** Ajv lists the errors of a failed union's branches just before the union's own. */
function outermost(errors: DefinedError[]): DefinedError[] {
  const kept: DefinedError[] = [];
  for (const error of errors.toReversed()) {
    const last = kept.at(-1);
    if (!last || !error.schemaPath.startsWith(`${last.schemaPath}/`)) kept.push(error);
  }
  return kept.reverse();
}

/** A JSON Pointer does not tell an index from a name, so this follows it through the value. */
function pathOf(pointer: string, root: unknown): Path {
  let value = root;
  return pointer
    .split('/')
    .slice(1)
    .map((part) => {
      const key = Array.isArray(value) ? Number(part) : part.replaceAll('~1', '/').replaceAll('~0', '~');
      value = (value as Record<string | number, unknown>)[key];
      return key;
    });
}

function explain(error: DefinedError): Problem[] {
  const schema = error.parentSchema as SchemaNode;
  const at = (key: string, message: string): Problem[] => [{ path: [key], message }];
  switch (error.keyword) {
    case 'additionalProperties':
      return at(error.params.additionalProperty, unknownField(error.params.additionalProperty, schema));
    case 'propertyNames':
      return at(error.params.propertyName, `the name must be ${expected(error.schema as SchemaNode)}.`);
    case 'required':
      return at(error.params.missingProperty, missing(schema.properties?.[error.params.missingProperty]));
    case 'discriminator': {
      const { tag, tagValue } = error.params;
      const tags = { anyOf: branchesOf(schema).map((branch) => branch.properties?.[tag] ?? {}) };
      return at(tag, tagValue === undefined ? missing(tags) : mustBe(tags, tagValue));
    }
    case 'uniqueItems':
      return [{ path: [Math.max(error.params.i, error.params.j)], message: 'is listed twice. Remove one.' }];
    case 'anyOf':
    case 'oneOf':
      return explainUnion(schema, error.data);
    default:
      return [{ path: [], message: mustBe(schema, error.data) }];
  }
}

/** Where only one branch takes a list or an object, what is wrong is inside the value. */
function explainUnion(schema: SchemaNode, value: unknown): Problem[] {
  const [branch, rival] = branchesOf(schema).filter((candidate) => hasTypeOf(candidate, value));
  const inner = branch && !rival && (isRecord(value) || Array.isArray(value)) && findProblems(branch, value);
  return inner && inner.length > 0 ? inner : [{ path: [], message: mustBe(schema, value) }];
}
