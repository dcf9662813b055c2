import type { Logger } from 'pino';
import type { Clock } from '../../drivers/clock.js';
import { Problem } from '../api/problem.js';
import type { Display } from '../display/display.js';
import type { Action } from '../display/source-config.js';
import type { Answer } from '../screens/prompts/schema.js';
import { charsetOf, DecodeError, decodeText } from '../text/decode.js';
import { CallError, httpCall, type HttpReply } from '../util/http-call.js';
import { isRecord } from '../validation/schema-node.js';
import { parseValue } from '../values/parse.js';
import type { ScopeReader } from '../values/scope.js';
import { Template, TemplateError, TimeLimitError, withinTimeLimit } from '../values/template.js';
import type { Outlets } from './outlets.js';

export interface ActionHost {
  display: Display;
  scope: ScopeReader;
  outlets: Outlets;
  clock: Clock;
  log: Logger;
}

/** What set an action off. It is the body, unless the action has a template. */
export interface Cause {
  display: string;
  key: string;
  /** The answer to an `ask`. */
  value?: Answer;
}

export interface Outcome {
  /** In a few words, which hold neither the URL nor the answer. Undefined if it worked. */
  failure?: string;
  /** What the server said. */
  reply?: string | undefined;
}

export type Sending = Exclude<Action, { kind: 'menu' | 'ask' }>;

/** The field of an operation that takes the answer to an `ask`, unless the config has filled it in. */
export const ANSWER_FIELDS: Record<string, string | undefined> = {
  value: 'value',
  text: 'text',
  line: 'text',
  write: 'text',
  notify: 'text',
};

function bodyOf(template: string | undefined, cause: Cause, { scope }: ActionHost): string {
  if (template === undefined) return JSON.stringify(cause);
  const parsed = new Template(template);
  const render = (): string =>
    withinTimeLimit(() => parsed.render({ ...scope.read(parsed.paths), ...cause }));
  // The first run of a template is the slowest, and a key press must not be lost to that.
  for (let tries = 1; ; tries++) {
    try {
      return render();
    } catch (error) {
      if (tries === 3 || !(error instanceof TimeLimitError)) throw error;
    }
  }
}

function textOf({ type, bytes }: HttpReply): string | undefined {
  if (!/^text\/plain|json/i.test(type)) return undefined;
  const text = decodeText(bytes, charsetOf(type));
  if (!/json/i.test(type)) return text;
  const body = parseValue(text);
  return isRecord(body) && ['string', 'number'].includes(typeof body.text) ? String(body.text) : undefined;
}

async function attempt(
  action: Sending,
  cause: Cause,
  host: ActionHost,
  stopped: AbortSignal,
): Promise<Outcome> {
  const { outlets, clock } = host;
  if (action.kind === 'op') {
    const field = ANSWER_FIELDS[action.op];
    const answer = field &&
      cause.value !== undefined && { [field]: field === 'text' ? String(cause.value) : cause.value };
    await outlets.perform(action.op, action.display ?? cause.display, { ...answer, ...action.input });
    return {};
  }
  const body = bodyOf(action.template, cause, host);
  if (action.kind === 'topic') return outlets.publish?.(action.topic, body) ? {} : { failure: 'no broker' };
  const type = typeof parseValue(body) === 'object' ? 'application/json' : 'text/plain; charset=utf-8';
  const content =
    action.method === 'GET' ? {} : { body, headers: { 'content-type': type, ...action.headers } };
  const reply = await httpCall({ ...action, ...content }, clock, stopped);
  let text: string | undefined;
  try {
    text = textOf(reply);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
  return { reply: text, ...(reply.status >= 300 && { failure: `HTTP ${reply.status}` }) };
}

/** Calls the URL, publishes, or runs the operation, once. */
export async function send(
  action: Sending,
  cause: Cause,
  host: ActionHost,
  stopped: AbortSignal,
): Promise<Outcome> {
  try {
    return await attempt(action, cause, host, stopped);
  } catch (error) {
    if (error instanceof CallError) return { failure: error.message };
    if (error instanceof Problem) return { failure: error.toJSON().title.toLowerCase() };
    if (error instanceof TemplateError) return { failure: 'bad template' };
    throw error;
  }
}
