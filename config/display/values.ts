import { Type, type TInteger } from '@sinclair/typebox';
import { fields } from '../../drivers/schema.js';
import { LIMITS } from '../../server/api/limits.js';
import type { ValueSource } from '../../server/display/source-config.js';
import { duration, valueNameSchema } from '../../server/validation/common-schemas.js';
import { SYSTEM } from '../../server/values/values.js';
import { byName, filePath } from '../schema.js';
import type { Setting } from '../setting.js';
import { httpFields, httpTargetOf, kindOf, timeoutSchema, topicSchema } from './targets.js';

function everyMs(usual: number): TInteger {
  return Type.Integer({
    minimum: 100,
    maximum: 86_400_000,
    default: usual,
    description: 'How often it is read.',
  });
}

const SOURCES = {
  url: fields({ ...httpFields, everyMs: everyMs(60_000) }),
  file: fields({
    file: filePath('A file that holds JSON or text.', '/run/sensor.json'),
    everyMs: everyMs(5000),
    timeoutMs: timeoutSchema,
  }),
  topic: fields({
    topic: topicSchema,
    ttlMs: Type.Optional(duration('It goes stale after this long without a message. Default: never.')),
  }),
};

export const valuesSchema = byName(
  Type.Union(Object.values(SOURCES)),
  'Values for templates that the daemon fetches, by name.',
);

function readSource(setting: Setting): ValueSource | undefined {
  const kind = kindOf(setting, ['url', 'file', 'topic']);
  if (kind === 'url') {
    const given = setting.fields(SOURCES.url);
    return given && { kind, everyMs: given.everyMs, ...httpTargetOf(given, setting) };
  }
  if (kind === 'file') {
    const given = setting.fields(SOURCES.file);
    return given && { kind, ...given, file: setting.resolvePath(given.file) };
  }
  const given = kind && setting.fields(SOURCES.topic);
  return given && { kind: 'topic', topic: given.topic, ttlMs: given.ttlMs };
}

export function readValues(section: Setting): Map<string, ValueSource> {
  const values = new Map<string, ValueSource>();
  for (const [name, setting] of section.entries()) {
    setting.checkName(valueNameSchema);
    if (name === SYSTEM) setting.fail('this value is built in. Choose another name.');
    const source = readSource(setting);
    if (source) values.set(name, source);
  }
  if (values.size > LIMITS.values)
    section.fail(`a display fetches at most ${LIMITS.values} values. Remove some.`);
  return values;
}
