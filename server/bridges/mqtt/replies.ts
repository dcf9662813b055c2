import type { Logger } from 'pino';
import { LIMITS } from '../../api/limits.js';
import { readBody } from '../../api/operations/body.js';
import type { Operation } from '../../api/operations/operation.js';
import { asProblem, Problem } from '../../api/problem.js';
import { isRecord } from '../../validation/schema-node.js';
import type { BrokerConnection } from './broker-connection.js';
import type { Message } from './subscription.js';
import type { Topics } from './topics.js';

/** Longer than any display's id. A reply under a much longer one might not fit in a topic. */
export const LONGEST_ANSWERED_ID = 256;

/** A command has no response, so what REST would answer goes to the display's `error` and `warning` topics. */
export class Replies {
  constructor(
    private readonly topics: Topics,
    private readonly connection: BrokerConnection,
    private readonly log: Logger,
  ) {}

  send(id: string, leaf: string, body: object): void {
    this.connection.publish(this.topics.display(id, leaf), JSON.stringify(body), 'fleeting');
  }

  /** Runs a command, and reports its refusal or its warnings, such as of text that was cut off. */
  async report(id: string, { topic }: Message, run: () => unknown): Promise<void> {
    try {
      const result = await run();
      const warnings: unknown[] = isRecord(result) && Array.isArray(result.warnings) ? result.warnings : [];
      for (const warning of warnings) this.send(id, 'warning', { warning, topic });
    } catch (error) {
      this.send(id, 'error', { ...asProblem(error, this.log).toJSON(), topic });
    }
  }

  bodyOf(
    operation: Operation,
    id: string,
    { topic, payload, contentType = '' }: Message,
  ): Record<string, unknown> {
    if (payload.length > LIMITS.bodyBytes)
      throw new Problem('body-too-large', `The payload is over ${LIMITS.bodyBytes} bytes. Send less.`);
    const warn = (warning: string): void => {
      this.send(id, 'warning', { warning, topic });
    };
    return readBody(operation, { bytes: payload, type: contentType, headers: {}, query: {}, warn });
  }
}
