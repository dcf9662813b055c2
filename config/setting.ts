import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { Static, TObject, TSchema, TString } from '@sinclair/typebox';
import { isRecord, type SchemaNode } from '../server/validation/schema-node.js';
import { findProblems, pathText, type Path } from '../server/validation/validate.js';
import { missing, unknownField } from '../server/validation/wording.js';
import { orDefault, tidy } from './tidy.js';

/** Where values came from: a file, or a variable or flag. With neither, they came from code. */
export interface Source {
  file?: string;
  lineOf?(path: Path): number;
  variable?: string;
}

export interface Finding {
  source: Source;
  path: Path;
  /** The cause, then the cure. */
  message: string;
  line?: number;
  /** The config can be used in spite of it. */
  isWarning?: boolean;
}

/** A value as the user gave it, and where. Problems are collected, so that one run reports them all. */
export class Setting {
  private readonly children = new Map<string | number, Setting>();

  constructor(
    readonly value: unknown,
    readonly source: Source,
    readonly findings: Finding[],
    readonly path: Path = [],
  ) {}

  get given(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  /** Something is wrong with it or inside it, so a check that builds on it would only add noise. */
  get failed(): boolean {
    return this.findings.some(
      ({ source, path, isWarning }) =>
        !isWarning && source === this.source && this.path.every((key, at) => path[at] === key),
    );
  }

  get name(): string {
    return this.source.variable ?? pathText(this.path);
  }

  child(key: string | number): Setting {
    const { value } = this;
    const inner: unknown =
      isRecord(value) || Array.isArray(value)
        ? Object.getOwnPropertyDescriptor(value, key)?.value
        : undefined;
    const child =
      this.children.get(key) ?? new Setting(inner, this.source, this.findings, [...this.path, key]);
    this.children.set(key, child);
    return child;
  }

  at(path: Path): Setting {
    return path.reduce<Setting>((setting, key) => setting.child(key), this);
  }

  /** Puts the value of a variable or flag in the place of a child. An empty one counts as unset. */
  override(key: string, variable: string, value: string | number | undefined): void {
    if (value === undefined || String(value).trim() === '') return;
    this.children.set(key, new Setting(value, { variable }, this.findings));
  }

  /** The items of a list, where a lone item is a list of one. */
  items(): Setting[] {
    if (Array.isArray(this.value)) return this.value.map((_item, index) => this.child(index));
    return this.given ? [this] : [];
  }

  /** The children of a section, which may be empty. */
  entries(): [string, Setting][] {
    if (isRecord(this.value)) return Object.keys(this.value).map((key) => [key, this.child(key)]);
    if (this.given)
      this.fail('must be a section. Put `name: value` lines under it, indented and without dashes.');
    return [];
  }

  fail(message: string): void {
    this.findings.push({ source: this.source, path: this.path, message });
  }

  warn(message: string): void {
    this.findings.push({ source: this.source, path: this.path, message, isWarning: true });
  }

  /** For an entry whose name the user has chosen. The schema's description says what a name may be. */
  checkName({ pattern = '', description = '' }: TString): void {
    if (!new RegExp(pattern).test(String(this.path.at(-1))))
      this.fail(`this name cannot be used. ${description}`);
  }

  /** The tidied value or the default. Undefined if there is neither, or the value is bad. */
  read<S extends TSchema>(schema: S): Static<S> | undefined {
    const node = schema as SchemaNode;
    const value = tidy(node, orDefault(node, this.value));
    const problems = this.given ? findProblems(schema, value) : [];
    for (const { path, message } of problems) this.at(path).fail(message);
    return problems.length === 0 ? value : undefined;
  }

  /**
   * Reads a section field by field: a bad one gives way to its default, so that the others are still checked,
   * and no schema is compiled for a field that is absent. Undefined if a required field is missing or bad.
   */
  fields<S extends TObject>(schema: S): Static<S> | undefined {
    const node = schema as SchemaNode;
    const known = node.properties ?? {};
    for (const [key, child] of this.entries()) {
      if (!Object.hasOwn(known, key)) child.fail(unknownField(key, node));
    }
    const result: Record<string, unknown> = {};
    let complete = true;
    for (const [key, property] of Object.entries(known)) {
      const child = this.child(key);
      let value = child.read(property as TSchema);
      if (value === undefined) value = tidy(property, property.default);
      if (value !== undefined) result[key] = value;
      else if (node.required?.includes(key)) {
        complete = false;
        if (!child.given && (isRecord(this.value) || !this.given)) child.fail(missing(property));
      }
    }
    return complete ? result : undefined;
  }

  /** A path in a file is relative to that file; one in a variable, to the working directory. */
  resolvePath(path: string): string {
    const base = this.source.file === undefined ? '.' : dirname(this.source.file);
    return resolve(base, path.replace(/^~(?=\/|$)/, homeDirectory));
  }
}

export function homeDirectory(): string {
  try {
    return homedir();
  } catch {
    // A container can run as a number that has no account.
    return '/';
  }
}
