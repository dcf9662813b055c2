import { connect, type IClientOptions, type IPublishPacket, type MqttClient } from 'mqtt';
import type { MqttStatus } from '../../api/bridge-schemas.js';
import { LIMITS } from '../../api/limits.js';
import type { Hub } from '../../hub/hub.js';
import { Alarm, atMost } from '../../util/alarm.js';
import type { Source } from '../../util/turns.js';
import { LastError } from '../last-error.js';
import type { MqttConfig } from './config.js';
import { cureFor, refusesVersion } from './faults.js';
import type { Message, Subscription } from './subscription.js';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 10_000;
/** A connection that ends sooner does not reset the backoff. */
const STEADY_MS = 30_000;
const CLOSE_MS = 500;
/** Both ends give up on a silent link after 1.5 times this, which bounds how late a key can arrive. */
const KEEPALIVE_S = 10;
/** How long a broker may hold a key or an error for a subscriber that is away. */
const EXPIRY_S = 10;
/** The broker drops anything larger, which would have to be read into memory to be refused. */
const LARGEST_PACKET_BYTES = 1024 * 1024;

interface Listener {
  connected(): void;
  disconnected(): void;
  message(message: Message): void;
}

/** Keeps a connection to the broker. Each attempt has a fresh client and session, so nothing is ever queued. */
export class BrokerConnection {
  /** It needs no pause, since the next message is read only after the tasks of this one. */
  readonly source: Source = { pause: () => undefined, resume: () => undefined };
  private client: MqttClient | undefined;
  private version: 4 | 5 = 5;
  private retryMs = FIRST_RETRY_MS;
  private lastWarning = '';
  private readonly lastError: LastError;
  private readonly retry: Alarm;
  private readonly url: URL;

  constructor(
    private readonly config: MqttConfig,
    private readonly willTopic: string,
    private readonly hub: Pick<Hub, 'clock' | 'log' | 'turns'>,
    private readonly listener: Listener,
  ) {
    this.url = new URL(config.url);
    this.lastError = new LastError(hub.clock);
    this.retry = new Alarm(hub.clock, this.open.bind(this));
    this.open();
  }

  status(): MqttStatus {
    const { node, discovery } = this.config;
    const connected = this.client?.connected ?? false;
    const version = connected ? { 4: '3.1.1', 5: '5' }[this.version] : undefined;
    const lastError = this.lastError.describe();
    return { configured: true, connected, broker: this.broker, node, version, discovery, lastError };
  }

  /** Drops the message, and gives false, while there is no connection. */
  publish(topic: string, payload: string, kind: 'retained' | 'fleeting'): boolean {
    const { client } = this;
    if (!client?.connected || client.stream.destroyed) return false;
    if (client.stream.writableLength > LIMITS.unsentBytes) {
      client.stream.destroy(new Error('it has stopped reading'));
      return false;
    }
    const fleeting = { properties: { messageExpiryInterval: EXPIRY_S } };
    client.publish(topic, payload, kind === 'retained' ? { retain: true } : fleeting);
    return true;
  }

  /** The broker replays its retained messages in this order, also for filters that it already has. */
  subscribe(subscriptions: readonly Subscription[], answered?: () => void): void {
    const { client } = this;
    if (!client?.connected) return;
    let unanswered = subscriptions.length;
    for (const { filter, retainAsPublished: rap = false } of subscriptions) {
      client.subscribe(filter, { qos: 0, rap }, (error) => {
        if (client !== this.client || client.stream.destroyed) return;
        const refusal = `The MQTT broker refuses the subscription to ${filter}. Allow it in its access list.`;
        if (error) this.hub.log.warn(this.lastError.note(refusal));
        if (--unanswered === 0) answered?.();
      });
    }
  }

  async close(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    this.retry.set(Infinity);
    if (!client) return;
    await atMost(this.hub.clock, CLOSE_MS, client.endAsync(!client.connected));
    client.stream.destroy();
  }

  /** What the log may say of the URL. */
  private get broker(): string {
    return `${this.url.protocol}//${this.url.host}`;
  }

  private open(): void {
    const client = (this.client = connect(this.options()));
    let connectedAtMs: number | undefined;
    let cause: Error | undefined;
    const note = (error: Error): void => void (cause ??= error);
    client.stream.on('error', note);
    client.on('error', note);
    client.on('connect', () => {
      connectedAtMs = this.hub.clock.now();
      this.lastWarning = '';
      this.hub.log.info(`Connected to the MQTT broker ${this.broker} as node ${this.config.node}.`);
      this.listener.connected();
    });
    // One message a turn of the event loop, so that a flood cannot hold up painting and key polls.
    client.handleMessage = (packet, done) => {
      if (client === this.client) this.listener.message(this.messageOf(packet));
      this.hub.turns.run(this.source, 'mqtt', () => setImmediate(done));
    };
    client.once('close', () => {
      if (client !== this.client) return;
      this.client = undefined;
      client.end(true);
      this.closed(cause, connectedAtMs);
    });
  }

  private closed(cause: Error | undefined, connectedAtMs: number | undefined): void {
    const { clock, log } = this.hub;
    if (this.version === 5 && refusesVersion(cause)) {
      log.info(`The MQTT broker ${this.broker} lacks MQTT 5, so 3.1.1 is used.`);
      this.version = 4;
      this.open();
      return;
    }
    this.listener.disconnected();
    const lastedMs = connectedAtMs === undefined ? undefined : clock.now() - connectedAtMs;
    const wasSteady = lastedMs !== undefined && lastedMs >= STEADY_MS;
    const what = lastedMs === undefined ? 'Cannot connect to' : 'Lost';
    const cure = cureFor(cause, lastedMs !== undefined && !wasSteady);
    const warning = this.lastError.note(`${what} the MQTT broker ${this.broker}: ${cure} Trying again.`);
    if (warning !== this.lastWarning) log.warn(warning);
    this.lastWarning = warning;

    if (wasSteady) this.retryMs = FIRST_RETRY_MS;
    this.retry.set(clock.now() + this.retryMs);
    this.retryMs = Math.min(this.retryMs * 2, LONGEST_RETRY_MS);
  }

  private messageOf(packet: Parameters<MqttClient['handleMessage']>[0]): Message {
    const { topic, payload, retain, properties } = packet as IPublishPacket & { payload: Buffer };
    return { topic, payload, retain, contentType: properties?.contentType, knowsRetain: this.version === 5 };
  }

  private options(): IClientOptions {
    const { node, username, password, tls } = this.config;
    const { protocol, hostname, port, pathname, search } = this.url;
    return {
      protocol: protocol.slice(0, -1) as IClientOptions['protocol'],
      // A socket takes an IPv6 address without its brackets.
      hostname: protocol.startsWith('ws') ? hostname : hostname.replace(/^\[|\]$/g, ''),
      port: Number(port) || undefined,
      path: pathname + search,
      ...{ username, password, ...tls },
      // A fixed id makes the broker drop our earlier connection at once. Its last will could otherwise
      // overwrite our `online`.
      clientId: `lcdhub-${node}`,
      will: { topic: this.willTopic, payload: Buffer.from('offline'), retain: true, qos: 1 },
      protocolVersion: this.version,
      properties: { maximumPacketSize: LARGEST_PACKET_BYTES },
      keepalive: KEEPALIVE_S,
      reconnectPeriod: 0,
      resubscribe: false,
      // The cache is 65536 small buffers.
      writeCache: false,
    };
  }
}
