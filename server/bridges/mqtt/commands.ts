import type { Caller } from '../../api/access.js';
import { typed } from '../../api/operations/body.js';
import { performInTurns } from '../../api/operations/in-turns.js';
import { operationNamed } from '../../api/operations/index.js';
import { detachedCall } from '../../api/operations/operation.js';
import type { Hub } from '../../hub/hub.js';
import type { Source } from '../../util/turns.js';
import type { MqttConfig } from './config.js';
import type { Replays } from './replays.js';
import { LONGEST_ANSWERED_ID, type Replies } from './replies.js';
import type { Message, Subscription } from './subscription.js';
import type { Topics } from './topics.js';

/** Whoever can read the errors can read the state topics too. */
const CALLER: Caller = { name: 'mqtt', scopes: ['read', 'write'] };

interface Route {
  leaf: string;
  operation: string;
  /** The field that the leaf's `+` fills. */
  field?: string;
  /** The operation that an empty payload stands for. */
  ifEmpty?: string;
  /** It happens once, rather than setting state. */
  isEvent?: boolean;
}

/** Retained rows are replayed after retained text, so that they lie over it. */
const ROUTES: readonly Route[] = [
  { leaf: 'text', operation: 'text' },
  { leaf: 'lines/+', operation: 'line', field: 'row' },
  { leaf: 'screens/+', operation: 'screen', field: 'name', ifEmpty: 'deleteScreen' },
  { leaf: 'values/+', operation: 'value', field: 'name', ifEmpty: 'deleteValue' },
  { leaf: 'settings', operation: 'settings' },
  { leaf: 'notifications', operation: 'notify', isEvent: true },
  { leaf: 'rotation', operation: 'rotate', isEvent: true },
];

/** Turns messages into operations. */
export class Commands {
  constructor(
    private readonly config: MqttConfig,
    private readonly topics: Topics,
    private readonly source: Source,
    private readonly replies: Replies,
    private readonly hub: Hub,
    private readonly replays: Replays,
  ) {}

  /** Groups come first, so that a display's own retained message is the last word. */
  subscriptions(): Subscription[] {
    const { config, topics, hub } = this;
    const ofGroups = config.groups.flatMap(({ name, displays }) =>
      ROUTES.map((route): Subscription => ({
        filter: topics.group(name, route.leaf),
        retainAsPublished: !route.isEvent,
        receive: (message, [level]) => {
          const members = [...hub.displays.keys()].filter((id) => displays?.includes(id) ?? true);
          for (const id of members) this.receive(route, id, level, message);
        },
      })),
    );
    const own = ROUTES.map((route): Subscription => ({
      filter: topics.display('+', route.leaf),
      retainAsPublished: !route.isEvent,
      receive: (message, [id = '', level]) => {
        if (id.length <= LONGEST_ANSWERED_ID) this.receive(route, id, level, message);
      },
    }));
    return [...ofGroups, ...own];
  }

  expectReplays(): void {
    this.replays.expect(this.hub.displays);
  }

  private receive(route: Route, id: string, level: string | undefined, message: Message): void {
    const { hub } = this;
    // An empty notification is how a retained one is taken off the broker.
    const isOld = route.isEvent
      ? message.retain || message.payload.length === 0
      : hub.displays.has(id) && this.replays.isRepeat(id, message);
    if (isOld) return;
    // A group's message is a task for each of its displays.
    const run = (): unknown => this.run(route, id, level, message);
    hub.turns.run(this.source, 'mqtt', () => void this.replies.report(id, message, run));
  }

  private run(route: Route, id: string, level: string | undefined, message: Message): unknown {
    const bytes = message.payload.length;
    const operation = operationNamed(bytes === 0 && route.ifEmpty ? route.ifEmpty : route.operation);
    const readInput = (): unknown => ({
      ...this.replies.bodyOf(operation, id, message),
      ...typed(operation, route.field ? { [route.field]: level } : {}),
    });
    const call = detachedCall(this.hub, CALLER);
    return performInTurns(operation, id, readInput, call, { source: this.source, bytes });
  }
}
