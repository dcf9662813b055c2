import { createRequire } from 'node:module';
import { createContext, Script } from 'node:vm';
import type * as liquidjs from 'liquidjs';
import { MAX_TEMPLATE_LENGTH } from '../screens/live.js';
import { FILTERS } from './filters.js';

/** What a value that is missing or stale prints as. */
export const MISSING = '--';

/** In characters and list items. */
const MEMORY_LIMIT = 100_000;
/** Tags and outputs that one template may run, in loops too. */
const STEP_LIMIT = 5000;
const TIME_LIMIT_MS = 15;
/** These tags read files. */
const FILE_TAGS = ['include', 'render', 'layout', 'block'];

/** Its message names the cause and the cure. */
export class TemplateError extends Error {}

export type Scope = Record<string, unknown>;

function printed(value: unknown): string {
  if (value === undefined || value === null || (typeof value === 'number' && !Number.isFinite(value)))
    return MISSING;
  if (typeof value === 'string') return value;
  // 0.1 + 0.2 must not fill a row.
  if (typeof value === 'number') return String(Number(value.toPrecision(15)));
  return Array.isArray(value) ? value.map(printed).join(', ') : JSON.stringify(value);
}

function makeEngine(): liquidjs.Liquid {
  // It is loaded with the first template, so it costs others no memory.
  const { Liquid } = createRequire(import.meta.url)('liquidjs') as typeof liquidjs;
  const engine = new Liquid({
    templates: {},
    strictFilters: true,
    ownPropertyOnly: true,
    parseLimit: MAX_TEMPLATE_LENGTH,
    memoryLimit: MEMORY_LIMIT,
    outputEscape: printed,
  });
  for (const name of FILE_TAGS) Reflect.deleteProperty(engine.tags, name);
  // Liquid would round a missing number to 0, so what is missing stays so through every filter but `default`.
  for (const [name, filter] of Object.entries({ ...engine.filters, ...FILTERS })) {
    const options = typeof filter === 'function' ? { handler: filter, raw: false } : filter;
    if (name === 'default') continue;
    engine.registerFilter(name, {
      raw: false,
      handler(value: unknown, ...args: unknown[]): unknown {
        if (name === 'json') return JSON.stringify(value ?? null);
        const takesMissing = name.startsWith('pad_');
        if ((value ?? undefined) === undefined && !takesMissing) return undefined;
        return args.includes(undefined)
          ? undefined
          : options.handler.call(this, takesMissing ? printed(value) : value, ...args);
      },
    });
  }
  // V8 compiles code when it first runs, which must not count against a user's template.
  engine.parseAndRenderSync(
    '{% if a.b > 0 %}{% for i in (1..2) %}{{ i | round: 1 }}{% endfor %}{% endif %}',
    { a: { b: 1 } },
  );
  return engine;
}

let engine: liquidjs.Liquid | undefined;

/** Liquid ends its messages with the place, and sometimes quotes the template after that. */
function explain(error: unknown): string {
  const { message } = error as Error;
  const [, cause = message, line] = /^([^]*?), line:(\d+), col:\d+/.exec(message) ?? [];
  return `${line ? `line ${line} of the template: ` : ''}${cause.slice(0, 200)}`;
}

/** A Liquid template with no access to files. */
export class Template {
  /** What it reads, such as `['weather', 'temp']`. A path ends where a key is only known at run time. */
  readonly paths: string[][];
  private readonly engine = (engine ??= makeEngine());
  private readonly parsed: liquidjs.Template[];

  /** Throws `TemplateError`. */
  constructor(source: string) {
    try {
      this.parsed = this.engine.parse(source);
      this.paths = this.engine
        .globalVariableSegmentsSync(this.parsed, { partials: false })
        .map((segments) => {
          const unknownAt = segments.findIndex((segment) => typeof segment === 'object');
          return segments.slice(0, unknownAt < 0 ? undefined : unknownAt).map(String);
        });
    } catch (error) {
      throw new TemplateError(`${explain(error)}. Check its tags, braces and filters.`);
    }
  }

  /** Call it inside `withinTimeLimit`. Throws `TemplateError`. */
  render(scope: Scope): string {
    const { Context } = createRequire(import.meta.url)('liquidjs') as typeof liquidjs;
    const context = new Context(scope, this.engine.options, { sync: true }, { liquid: this.engine });
    // Counting steps stops a loop at the same point on every machine, however busy it is.
    let steps = 0;
    context.renderLimit.check = (): void => {
      if (++steps > STEP_LIMIT) throw new Error(`it was stopped after ${STEP_LIMIT} steps`);
    };
    try {
      return String(this.engine.renderSync(this.parsed, context));
    } catch (error) {
      throw new TemplateError(`${explain(error)}. Make its loops and lists shorter.`);
    }
  }
}

let guard: { script: Script; context: { work?: () => unknown } } | undefined;

/** Stops `work` wherever it is, even inside one slow filter. Throws `TemplateError`. */
export function withinTimeLimit<Result>(work: () => Result): Result {
  guard ??= { script: new Script('work()'), context: createContext({}) };
  guard.context.work = work;
  for (let tries = 1; ; tries++) {
    const before = process.cpuUsage();
    try {
      return guard.script.runInContext(guard.context, { timeout: TIME_LIMIT_MS }) as Result;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      // On a busy machine the time may have gone to other programs, which is not the template's fault.
      const { user, system } = process.cpuUsage(before);
      if (tries < 5 && user + system < TIME_LIMIT_MS * 500) continue;
      throw new TimeLimitError(
        `The template was stopped after ${TIME_LIMIT_MS} ms. Make its loops and lists shorter.`,
      );
    }
  }
}

/** It may pass at the next try, once the code that it runs has been compiled. */
export class TimeLimitError extends TemplateError {}
