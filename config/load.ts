import { Type } from '@sinclair/typebox';
import { fields } from '../drivers/schema.js';
import { pathText } from '../server/validation/validate.js';
import type { Config } from './config.js';
import { checkReferences } from './display/references.js';
import { statusScreen } from './display/status-screen.js';
import { readDocument } from './files.js';
import { explainPinMasks } from './pin-masks.js';
import { DEMO } from './sections/displays.js';
import { sections } from './sections/index.js';
import type { Env, Flags } from './sections/section.js';
import { Setting, type Finding } from './setting.js';

export const versionSchema = Type.Literal(1, { description: 'The version of this format.' });

const outline = fields({
  version: Type.Optional(versionSchema),
  ...Object.fromEntries(sections.map(({ key }) => [key, Type.Optional(Type.Unknown())])),
  $schema: Type.Optional(Type.String()),
});

const WITHOUT_FILE = { displays: { demo: { ...DEMO.demo, idle: statusScreen(4) } } };

function linesOf(findings: readonly Finding[]): string[] {
  const lines = findings
    .map(({ source, path, message, line = source.lineOf?.(path) ?? 0 }) => {
      const place = source.file === undefined ? source.variable : `${source.file}:${line}`;
      const setting = source.variable ? '' : pathText(path);
      const text = [place, setting, message.replace(/[^.?]$/, '$&.')].filter(Boolean).join(': ');
      return { file: source.file ?? '', line, text };
    })
    .sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line);
  return [...new Set(lines.map(({ text }) => text))];
}

/** Its message has a line for each problem, and is all that a user needs to see. */
export class ConfigError extends Error {
  constructor(findings: readonly Finding[]) {
    super(linesOf(findings).join('\n'));
    this.name = 'ConfigError';
  }
}

/** Flags outrank the environment, which outranks the file. Without a file there is one virtual display. */
export function loadConfig(given: { file?: string | undefined; env: Env; flags?: Flags }): Config {
  const { env, flags = {} } = given;
  const file = given.file ?? env.LCDHUB_CONFIG?.trim();
  const findings: Finding[] = [];
  if (given.file === undefined && !file) return build(new Setting(WITHOUT_FILE, {}, findings), env, flags);
  const namedBy = new Setting(file, given.file === undefined ? { variable: 'LCDHUB_CONFIG' } : {}, findings);
  const root = readDocument(namedBy.resolvePath(file ?? ''), namedBy);
  if (!root) throw new ConfigError(findings);
  return build(root, env, flags);
}

/** As `loadConfig`, from a plain object. Relative paths start at the working directory. */
export function resolveConfig(document: unknown, env: Env = {}): Config {
  return build(new Setting(document, {}, []), env, {});
}

function build(root: Setting, env: Env, flags: Flags): Config {
  const config: Partial<Config> = { file: root.source.file };
  const version = root.child('version');
  if (['string', 'number'].includes(typeof version.value) && Number(version.value) > versionSchema.const) {
    // Whatever else is unknown in such a file is no mistake of its author's.
    version.fail(
      `this file is for a newer lcdhub; this one reads version ${versionSchema.const}. Upgrade it.`,
    );
  } else {
    root.fields(outline);
    for (const section of sections) {
      Object.assign(config, section.read(root.child(section.key), { root, env, flags, config }));
    }
    checkReferences({ root, env, flags, config });
    explainPinMasks(root);
  }
  if (root.findings.some(({ isWarning }) => !isWarning)) throw new ConfigError(root.findings);
  return { ...config, warnings: linesOf(root.findings) } as Config;
}
