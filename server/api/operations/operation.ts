import type { Static, TObject, TSchema } from '@sinclair/typebox';
import { fields } from '../../../drivers/schema.js';
import type { Display } from '../../display/display.js';
import type { Hub } from '../../hub/hub.js';
import { isRecord } from '../../validation/schema-node.js';
import type { Caller, Scope } from '../access.js';
import { receiptSchema, type Receipt } from '../display-schemas.js';
import { Problem } from '../problem.js';
import type { RawRequest } from '../raw-request.js';

export const DISPLAY_PATH = '/v1/displays/{id}';

export type Method = 'GET' | 'PUT' | 'POST' | 'PATCH' | 'DELETE';

/** What every way in knows about a call. */
export interface Call {
  hub: Hub;
  caller: Caller;
  /** Answer only when the result is on the glass. */
  wait: boolean;
  /** Registers what to do if the caller goes away before the answer. Gives the way to withdraw it. */
  onAbandon(callback: () => void): () => void;
}

/** For a caller with no connection to answer on or to lose, such as the broker or an action. */
export function detachedCall(hub: Hub, caller: Caller): Call {
  return { hub, caller, wait: false, onAbandon: () => () => undefined };
}

export interface Description<Input extends TObject = TObject> {
  /** Its `op` on the WebSocket, and its `operationId`. */
  name: string;
  summary: string;
  description?: string;
  /** The first is the usual one. */
  methods: readonly [Method, ...Method[]];
  /** Fields of `input` that the path names travel there; the others are the body. */
  path: string;
  scopes: readonly Scope[];
  input: Input;
  /** Of the body. */
  example?: object;
  /** A body that is not JSON is the `text`. */
  bareText?: boolean;
  /** Over REST and MQTT, the whole body is this field, and the others travel in the query. */
  bodyField?: string;
  /** In place of the usual reading of a body. */
  readBody?: (request: RawRequest) => Record<string, unknown>;
  /** For senders that can only be given a URL, the token may be in its query or in Basic authentication. */
  tokenInUrl?: boolean;
  /** Over REST, in place of the usual limit on a body. */
  bodyBytes?: number;
  /** Over REST, it also answers on any path below its own. */
  takesSubpaths?: boolean;
}

/** One thing that a client can do. REST, the WebSocket, the bridges and the API documents derive from these. */
export interface Operation extends Description {
  result: TSchema;
  /** For a result that is a string rather than JSON. */
  mediaType?: string;
  /** It answers 202, or 200 after `wait`. */
  deferred?: boolean;
  /** Without `display`, the operation concerns the whole daemon. */
  run(input: Record<string, unknown>, call: Call, display: Display | undefined): unknown;
}

export const noInput = fields({});

type Extras<Result extends TSchema> = Pick<Operation, 'mediaType' | 'deferred'> & { result: Result };
type Answer<Result extends TSchema> = Static<Result> | Promise<Static<Result>>;

export function hubOperation<Input extends TObject, Result extends TSchema>(
  operation: Description<Input> & Extras<Result> & { run(input: Static<Input>, call: Call): Answer<Result> },
): Operation {
  return operation;
}

/** Its `path` continues the display's. */
export function displayOperation<Input extends TObject, Result extends TSchema>(
  operation: Description<Input> &
    Extras<Result> & { run(display: Display, input: Static<Input>, call: Call): Answer<Result> },
): Operation {
  return {
    ...operation,
    path: DISPLAY_PATH + operation.path,
    run(input, call, display) {
      if (!display)
        throw new Problem('invalid-request', 'display is missing. Set it to the id of a display.');
      return operation.run(display, input, call);
    },
  };
}

/** Sets state, and with `wait` answers once that is on the glass. */
export function writeOperation<Input extends TObject>(
  operation: Omit<Description<Input>, 'scopes'> & {
    result?: TObject;
    run(display: Display, input: Static<Input>, call: Call): Receipt;
  },
): Operation {
  return displayOperation({
    ...operation,
    scopes: ['write'],
    result: operation.result ?? receiptSchema,
    deferred: true,
    run(display, input, call) {
      const receipt = operation.run(display, input, call);
      return call.wait ? whenPainted(display, receipt) : receipt;
    },
  });
}

export async function whenPainted<Given extends Receipt>({ panel }: Display, receipt: Given): Promise<Given> {
  await panel.painted(receipt.revision);
  return { ...receipt, status: panel.status };
}

/** Adds what was noticed in reading a request to its result, if that has warnings. */
export function withWarnings(result: unknown, warnings: ReadonlySet<string>): unknown {
  if (result instanceof Promise) return result.then((settled) => withWarnings(settled, warnings));
  if (warnings.size === 0 || !isRecord(result) || !Array.isArray(result.warnings)) return result;
  return { ...result, warnings: [...warnings, ...(result.warnings as string[])] };
}

/** Throws if a check has found something. */
export function refuse(problem: string | undefined): void {
  if (problem !== undefined) throw new Problem('invalid-request', problem);
}
