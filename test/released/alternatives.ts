export const LOWER = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'];
export const UPPER = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'];

/** A copy of a document in which each `$ref` is its target. A recursive schema becomes a cycle. */
export function dereference(document) {
  const root = JSON.parse(JSON.stringify(document));
  const links = [];
  const ids = new Map();
  (function visit(node) {
    if (typeof node.$id === 'string') ids.set(node.$id, node);
    for (const key of Object.keys(node)) {
      const child = node[key];
      if (typeof child !== 'object' || child === null) continue;
      if (typeof child.$ref === 'string') links.push([node, key, child]);
      visit(child);
    }
  })(root);
  for (const [parent, key, { $ref, description, ...beside }] of links) {
    const steps = $ref.split('/').slice(1);
    const target = $ref.startsWith('#') ? steps.reduce((node, step) => node?.[step], root) : ids.get($ref);
    if (target === undefined) throw new Error(`${$ref} points at nothing.`);
    parent[key] = Object.keys(beside).length > 0 ? { ...beside, allOf: [target] } : target;
  }
  return root;
}

const known = new WeakMap();

/** A schema as a list of plain ones, each with one type at most and no union. A value fits any of them. */
export function alternatives(schema) {
  if (typeof schema === 'boolean') return schema ? [{}] : [];
  if (!known.has(schema)) known.set(schema, expand(schema));
  return known.get(schema);
}

function expand({ anyOf, oneOf, allOf = [], const: only, ...own }) {
  if (only !== undefined) own.enum = [only];
  const cases = allOf.filter(selector);
  const factors = [
    ...[anyOf, oneOf].filter(Boolean).map((branches) => branches.flatMap(alternatives)),
    ...allOf.filter((part) => !cases.includes(part)).map(alternatives),
  ];
  const typed = [own.type].flat().map((type) => (type ? { ...own, type } : own));
  const plain = factors.reduce(product, typed);
  return cases.length > 0 ? plain.flatMap((base) => byCase(base, cases)) : plain;
}

/** The field and values of a rule such as "if `driver` is pcf8574, then ...". */
function selector(rule) {
  const [[field, test] = [], ...more] = Object.entries(rule.if?.properties ?? {});
  const values = test && alternatives(test)[0].enum;
  return values && more.length === 0 && rule.then && !rule.else ? { field, values } : undefined;
}

function byCase(base, cases) {
  const { field } = selector(cases[0]);
  const values = alternatives(base.properties?.[field] ?? true).flatMap((choice) => choice.enum ?? []);
  if (values.length === 0 || cases.some((rule) => selector(rule).field !== field))
    return [{ ...base, allOf: cases }];
  return values.flatMap((value) =>
    cases
      .filter((rule) => selector(rule).values.includes(value))
      .map((rule) => alternatives(rule.then))
      .reduce(product, [{ ...base, properties: { ...base.properties, [field]: { const: value } } }]),
  );
}

const product = (left, right) => left.flatMap((a) => right.flatMap((b) => both(a, b)));

/** What fits two plain schemas at once: one schema, or none. */
function both(a, b) {
  const merged = { ...a, ...b };
  const shared = (key) => a[key] !== undefined && b[key] !== undefined;
  if (shared('type') && a.type !== b.type) {
    if ([a.type, b.type].sort().join() !== 'integer,number') return [];
    merged.type = 'integer';
  }
  for (const key of LOWER.filter(shared)) merged[key] = Math.max(a[key], b[key]);
  for (const key of UPPER.filter(shared)) merged[key] = Math.min(a[key], b[key]);
  if (shared('enum')) merged.enum = a.enum.filter((value) => b.enum.includes(value));
  if (shared('required')) merged.required = [...a.required, ...b.required];
  if (shared('pattern') && a.pattern !== b.pattern)
    merged.pattern = `^(?=[^]*?(?:${a.pattern}))(?=[^]*?(?:${b.pattern}))`;
  for (const key of ['items', 'propertyNames', 'additionalProperties'].filter(shared))
    merged[key] = intersect(a[key], b[key]);
  if (merged.properties) {
    const names = Object.keys({ ...a.properties, ...b.properties });
    const fields = names.map((name) => [name, intersect(fieldOf(a, name), fieldOf(b, name))]);
    merged.properties = Object.fromEntries(fields.filter(([, field]) => field !== false));
  }
  return [merged];
}

function intersect(a, b) {
  if (a === true || b === false) return b;
  return b === true || a === false ? a : { allOf: [a, b] };
}

/** The schema that an object's schema gives to a field. */
export function fieldOf({ properties = {}, patternProperties = {}, additionalProperties = true }, name) {
  if (Object.hasOwn(properties, name)) return properties[name];
  const pattern = Object.keys(patternProperties).find((source) => new RegExp(source).test(name));
  return pattern === undefined ? additionalProperties : patternProperties[pattern];
}
