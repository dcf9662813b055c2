import type { Question } from '../screens/prompts/schema.js';

/** Both the URL and the headers may hold secrets, so neither is ever logged or returned. */
export interface HttpTarget {
  url: string;
  headers: Readonly<Record<string, string>>;
  timeoutMs: number;
}

/** Where a value is fetched from. */
export type ValueSource =
  | ({ kind: 'url'; everyMs: number } & HttpTarget)
  | { kind: 'file'; file: string; everyMs: number; timeoutMs: number }
  | { kind: 'topic'; topic: string; ttlMs: number | undefined };

/** What a key sets off. */
export type Action =
  | ({ kind: 'url'; method: string; template: string | undefined } & HttpTarget)
  | { kind: 'topic'; topic: string; template: string | undefined }
  | { kind: 'op'; op: string; display: string | undefined; input: Record<string, unknown> }
  | { kind: 'menu'; title: string | undefined; items: readonly (readonly [label: string, action: Action])[] }
  | { kind: 'ask'; question: Question; then: Action };
