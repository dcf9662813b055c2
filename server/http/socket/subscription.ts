import { Type, type Static } from '@sinclair/typebox';
import { fields } from '../../../drivers/schema.js';
import { maySee, requireScopes, type Caller, type Scope } from '../../api/access.js';
import type { EventType, HubEvent } from '../../api/event-schemas.js';
import { findDisplay } from '../../api/operations/index.js';
import { validate } from '../../api/operations/validate.js';
import { Problem, quote } from '../../api/problem.js';
import type { Hub } from '../../hub/hub.js';

/** Keys can be door codes. */
const SCOPE_OF: Record<EventType, Scope> = {
  key: 'keys',
  frame: 'read',
  status: 'read',
  keypad: 'read',
  prompt: 'keys',
};

const option = (description: string, pattern?: string): ReturnType<typeof Type.String> =>
  Type.String({ description, ...(pattern && { pattern }) });

export const subscriptionSchema = fields({
  displays: Type.Optional(option('Ids, with commas between. Default: all that the token may use.')),
  types: Type.Optional(
    option('Of key, frame, status, keypad and prompt, with commas between. Default: all it may get.'),
  ),
  since: Type.Optional(option('Replay the keys after this `seq`.', '^\\d{1,15}$')),
  boot: Type.Optional(option('The `boot` that `since` belongs to.')),
  token: Type.Optional(option('For clients that can set neither a header nor a subprotocol.')),
});

/** What one socket asked to hear. */
export class Subscription {
  readonly resume: { seq: number; boot: string | undefined } | undefined;
  private readonly displays: string[] | undefined;
  private readonly types: string[] | undefined;

  /** Refuses to subscribe to anything that the caller would never get. */
  constructor(query: unknown, hub: Hub, caller: Caller) {
    const asked: Static<typeof subscriptionSchema> = validate(subscriptionSchema, query);
    this.displays = asked.displays?.split(',').filter(Boolean);
    this.types = asked.types?.split(',').filter(Boolean);
    this.resume = asked.since === undefined ? undefined : { seq: Number(asked.since), boot: asked.boot };

    for (const id of this.displays ?? []) findDisplay({ hub, caller }, id);
    for (const type of this.types ?? []) {
      if (!Object.hasOwn(SCOPE_OF, type)) {
        throw new Problem(
          'invalid-request',
          `types: ${quote(type)} is not one of ${Object.keys(SCOPE_OF).join(', ')}.`,
        );
      }
      requireScopes(caller, [SCOPE_OF[type as EventType]]);
    }
  }

  covers(display: string): boolean {
    return this.displays?.includes(display) ?? true;
  }

  wants({ type, display }: HubEvent, caller: Caller): boolean {
    const asked = this.covers(display) && (this.types?.includes(type) ?? true);
    return asked && caller.scopes.includes(SCOPE_OF[type]) && maySee(caller, display);
  }
}
