import { ROUTES, type Display, type Operations, type Receipt } from './api.js';
import { Endpoint } from './endpoint.js';
import { LcdhubError, refusal } from './error.js';
import { streamEvents, type EventOptions, type LcdhubEvent } from './events.js';
import { readSocket } from './socket.js';

export type * from './api.js';
export { LcdhubError, type ErrorCode } from './error.js';
export type { Disconnected, EventOptions, LcdhubEvent } from './events.js';

export type OperationName = keyof Operations;
export type InputOf<Name extends OperationName> = Operations[Name]['input'];
export type ResultOf<Name extends OperationName> = Operations[Name]['result'];

type PromptInput = Omit<InputOf<'prompt'>, 'display' | 'wait'>;

export type Question = Omit<PromptInput, 'items'> & { items?: Readonly<PromptInput['items']> };

type Choice<Item> = Item extends { value: infer Value } ? Value : Item;

/** The type of the answer to a question of this kind. */
export type AnswerTo<Asked extends Question> = {
  menu: Choice<NonNullable<Asked['items']>[number]>;
  confirm: boolean;
  number: number;
  pin: string;
  text: string;
}[Asked['type']];

/** How a question ended. Only one that was answered has a `value`. */
export type AskResult<Asked extends Question> = Omit<ResultOf<'prompt'>, 'outcome' | 'value'> &
  ({ outcome: 'answered'; value: AnswerTo<Asked> } | { outcome: 'cancelled' | 'timeout'; value?: undefined });

export interface ClientOptions {
  /** Default `http://127.0.0.1:8420`. It may have a path prefix. */
  url?: string;
  token?: string;
  /** A call that takes longer rejects as `unreachable`. Default: no limit. `ask` and `events` have none. */
  timeoutMs?: number;
}

export interface CallOptions {
  /** The call rejects with the signal's reason. */
  signal?: AbortSignal;
}

type Arguments<Name extends OperationName> =
  InputOf<Name> extends Record<string, never>
    ? [input?: InputOf<Name>, options?: CallOptions]
    : [input: InputOf<Name>, options?: CallOptions];

type Extras<Name extends OperationName> = Omit<InputOf<Name>, 'display' | 'text' | 'lines' | 'row'>;

/** A client of one lcdhub daemon, for Node and browsers. It holds no connection between calls. */
export class LcdhubClient {
  private readonly endpoint: Endpoint;

  constructor({ url, token, timeoutMs }: ClientOptions = {}) {
    this.endpoint = new Endpoint(url, token, timeoutMs);
  }

  get url(): string {
    return this.endpoint.url;
  }

  /** Runs any operation of the API, by its `operationId`. Rejects with an `LcdhubError`. */
  async call<Name extends OperationName>(
    name: Name,
    ...[input, options]: Arguments<Name>
  ): Promise<ResultOf<Name>> {
    const { method, path, body } = requestFor(name, { ...input });
    return (await this.endpoint.request(method, path, body, options?.signal)) as ResultOf<Name>;
  }

  /** The WebSocket's messages. It reconnects and resumes, and throws only when retrying cannot help. */
  events(options: EventOptions = {}): AsyncGenerator<LcdhubEvent, void> {
    return streamEvents(this.endpoint, options);
  }

  async displays(): Promise<Display[]> {
    return (await this.call('listDisplays')).displays;
  }

  /** Replaces the main screen. A string wraps at words; a list has one string a row. */
  text(display: string, content: string | string[], options?: Extras<'text'>): Promise<Receipt> {
    return this.call('text', { ...options, display, ...textOrLines(content) });
  }

  /** Replaces one row of the main screen. */
  line(display: string, row: number, text: string, options?: Extras<'line'>): Promise<Receipt> {
    return this.call('line', { ...options, display, row, text });
  }

  notify(
    display: string,
    content: string | string[],
    options?: Extras<'notify'>,
  ): Promise<ResultOf<'notify'>> {
    return this.call('notify', { ...options, display, ...textOrLines(content) });
  }

  /** Sets a value for templates to show. */
  set(
    display: string,
    name: string,
    value: unknown,
    options?: Omit<Extras<'value'>, 'name' | 'value'>,
  ): Promise<Receipt> {
    return this.call('value', { ...options, display, name, value });
  }

  clear(display: string, options?: Extras<'clear'>): Promise<Receipt> {
    return this.call('clear', { ...options, display });
  }

  /** Asks the person at the keypad, and resolves when the prompt has ended. Aborting or exiting cancels it. */
  async ask<const Asked extends Question>(
    display: string,
    question: Asked,
    { signal }: CallOptions = {},
  ): Promise<AskResult<Asked>> {
    // Over the WebSocket, since Node's `fetch` gives up after five minutes.
    const request = { ...question, id: 'ask', op: 'prompt', display, wait: true };
    for await (const message of readSocket(this.endpoint, { types: 'prompt' }, signal, request)) {
      if (message.type !== 'result' || message.id !== request.id) continue;
      const { type, ok, resultId, error, ...result } = message;
      if (error) throw refusal(error);
      return { ...result, id: resultId } as AskResult<Asked>;
    }
    throw signal?.reason;
  }
}

function textOrLines(content: string | string[]): { text: string } | { lines: string[] } {
  return Array.isArray(content) ? { lines: content } : { text: content };
}

function requestFor(
  name: OperationName,
  { wait, ...input }: Record<string, unknown>,
): { method: string; path: string; body?: unknown } {
  if (!Object.hasOwn(ROUTES, name)) {
    const detail = `There is no operation ${JSON.stringify(name)}. Use one of: ${Object.keys(ROUTES).join(', ')}.`;
    throw new LcdhubError('not-found', 0, detail);
  }
  const [method, template, bodyField] = ROUTES[name];
  const fields = new Map(Object.entries(input));
  const path = template.replace(/\{(\w+)\}/g, (_, parameter: string) => {
    const field = parameter === 'id' ? 'display' : parameter;
    const value = fields.get(field);
    fields.delete(field);
    // A URL drops `.` and `..`, so the request would reach another route.
    if (typeof value === 'number' || (typeof value === 'string' && !/^\.{0,2}$/.test(value))) {
      return encodeURIComponent(value);
    }
    throw new LcdhubError('invalid-request', 0, `${name} needs a valid ${field}.`);
  });
  const inQuery = bodyField
    ? [...fields].filter(([field, value]) => field !== bodyField && value !== undefined)
    : [];
  const query = new URLSearchParams(
    inQuery.map(([field, value]): [string, string] => [field, String(value)]),
  );
  if (wait) query.set('wait', 'true');
  const body = bodyField
    ? (fields.get(bodyField) ?? null)
    : method === 'GET'
      ? undefined
      : Object.fromEntries(fields);
  return { method, path: [path, query.toString()].filter(Boolean).join('?'), body };
}
