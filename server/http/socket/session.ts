import type { WebSocket } from '@fastify/websocket';
import type { Caller } from '../../api/access.js';
import type { HubEvent } from '../../api/event-schemas.js';
import { LIMITS } from '../../api/limits.js';
import { describeDisplays } from '../../api/operations/displays.js';
import { hasLongResult, performInTurns } from '../../api/operations/in-turns.js';
import { operationNamed } from '../../api/operations/index.js';
import { withWarnings, type Call } from '../../api/operations/operation.js';
import { validate } from '../../api/operations/validate.js';
import { asProblem, limitReached, Problem } from '../../api/problem.js';
import type { Hub } from '../../hub/hub.js';
import { decodeText, type Warn } from '../../text/decode.js';
import { jsonParts } from '../../util/json-parts.js';
import { isRecord } from '../../validation/schema-node.js';
import { envelopeSchema, resultFields } from './messages.js';
import { CLOSE_CODES, Outbox } from './outbox.js';
import type { Subscription } from './subscription.js';

export interface Client {
  /** Asked again after a reload. Throws a `Problem` for a connection that is no longer allowed. */
  identify(): Caller | undefined;
  countRequest(): Promise<void> | undefined;
}

/** One WebSocket: events out, operations in. */
export class Session {
  private readonly outbox: Outbox;
  private readonly onClose = new Set<() => void>();
  private caller: Caller | undefined;
  private waiting = 0;
  private answeredPing = true;

  constructor(
    private readonly socket: WebSocket,
    private readonly subscription: Subscription,
    private readonly client: Client,
    private readonly hub: Hub,
  ) {
    this.outbox = new Outbox(socket);
    socket.on('message', (data: Buffer) => {
      this.receive(data);
    });
    socket.on('pong', () => (this.answeredPing = true));
    socket.on('ping', () => this.outbox.closeIfOverfull());
    socket.on('close', () => {
      for (const callback of this.onClose) callback();
    });
    this.identify();
    if (this.caller) this.greet(this.caller);
  }

  identify(): void {
    try {
      this.caller = this.client.identify();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.caller = undefined;
    }
    if (!this.caller) this.socket.close(CLOSE_CODES.tokenRevoked, 'The config no longer allows this client.');
  }

  deliver(event: HubEvent, message: Buffer): void {
    if (!this.caller || !this.subscription.wants(event, this.caller)) return;
    if (event.type === 'frame') this.outbox.sendFrame(event.display, message);
    else this.outbox.send(message);
  }

  /** Ends a socket that did not answer the last ping. */
  ping(): void {
    if (this.answeredPing) this.socket.ping();
    else this.socket.terminate();
    this.answeredPing = false;
  }

  private greet(caller: Caller): void {
    const { events } = this.hub;
    const visible = caller.scopes.includes('read') ? describeDisplays(this.hub, caller) : [];
    const displays = visible.filter(({ id }) => this.subscription.covers(id));
    this.send({ type: 'hello', boot: events.boot, seq: events.seq, displays });

    const { resume } = this.subscription;
    if (!resume) return;
    const { gap, keys } = events.keysSince(resume.seq, resume.boot);
    if (gap) this.send({ type: 'gap' });
    for (const key of keys) this.deliver(key, Buffer.from(JSON.stringify(key)));
  }

  /** Every message waits equally long to be counted, so they take effect in order. */
  private receive(data: Buffer): void {
    const warnings = new Set<string>();
    const message = parse(data, (warning) => warnings.add(warning));
    const kind = [message?.op, message?.display].filter((name) => typeof name === 'string').join(' ');
    const queue = (refusal?: unknown): void => {
      this.hub.turns.run(
        this.socket,
        kind,
        () => void this.answer(message, { bytes: data.length, warnings }, refusal),
      );
    };
    Promise.resolve(this.client.countRequest()).then(() => {
      queue();
    }, queue);
  }

  private async answer(
    message: Record<string, unknown> | undefined,
    { bytes, warnings }: { bytes: number; warnings: ReadonlySet<string> },
    refusal: unknown,
  ): Promise<void> {
    const id = ['string', 'number'].includes(typeof message?.id) ? message?.id : undefined;
    try {
      if (refusal instanceof Error) throw refusal;
      const pending = withWarnings(this.run(message, bytes), warnings);
      const result: unknown = pending instanceof Promise ? await pending : pending;
      const reply = { type: 'result', id, ok: true, ...resultFields(result) };
      if (hasLongResult(message?.op)) await this.hub.turns.finish(this.socket, this.sendLong(reply));
      else this.send(reply);
    } catch (error) {
      this.send({ type: 'result', id, ok: false, error: asProblem(error, this.hub.log) });
    }
  }

  private *sendLong(reply: object): Generator<void> {
    const parts: Buffer[] = [];
    for (const part of jsonParts(reply)) {
      if (this.socket.readyState !== this.socket.OPEN || this.outbox.closeIfOverfull()) return;
      parts.push(Buffer.from(part));
      yield;
    }
    this.outbox.sendParts(parts);
  }

  private run(message: Record<string, unknown> | undefined, bytes: number): unknown {
    const { hub, caller } = this;
    if (!caller) throw new Problem('unauthorized', 'The token is no longer valid. Connect with another.');
    if (!message) {
      throw new Problem(
        'invalid-body',
        'Send a JSON object, such as {"op":"text","display":"demo","text":"Hi"}.',
      );
    }
    const { id, op, display, wait = false, inputId, ...fields } = validate(envelopeSchema, message);
    const input = inputId === undefined ? fields : { ...fields, id: inputId };
    if (op === 'ping') return {};
    if (this.waiting >= LIMITS.waitingOperations) {
      throw limitReached(LIMITS.waitingOperations, 'unanswered operations', 'Wait for their results.');
    }
    const call: Call = { hub, caller, wait, onAbandon: this.onAbandon.bind(this) };
    const result = performInTurns(operationNamed(op), display, () => input, call, {
      source: this.socket,
      bytes,
    });
    if (!(result instanceof Promise)) return result;
    this.waiting++;
    return result.finally(() => this.waiting--);
  }

  private onAbandon(callback: () => void): () => void {
    if (this.socket.readyState === this.socket.CLOSED) callback();
    this.onClose.add(callback);
    return () => this.onClose.delete(callback);
  }

  private send(message: object): void {
    this.outbox.send(JSON.stringify(message));
  }
}

function parse(data: Buffer, warn: Warn): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(decodeText(data, undefined, warn));
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
