import type { HubEvent } from '../../api/event-schemas.js';
import type { Display } from '../../display/display.js';
import type { Hub } from '../../hub/hub.js';
import type { BrokerConnection } from './broker-connection.js';
import type { MqttConfig } from './config.js';
import { consoleUrlOf, type Listening } from './device.js';
import { discoveryOf, withRemovals } from './discovery.js';
import { PressLengths } from './key-triggers.js';
import { StateFeed } from './state.js';
import type { Subscription } from './subscription.js';
import type { Topics } from './topics.js';

/** Publishes what the displays are and do, and takes back what is no longer true. */
export class Announcer {
  private readonly feeds = new Map<string, StateFeed>();
  private readonly discoveries = new Map<string, string>();
  private readonly presses = new PressLengths();

  constructor(
    private readonly config: MqttConfig,
    private readonly topics: Topics,
    private readonly connection: BrokerConnection,
    private readonly hub: Hub,
    private readonly listening: Listening,
  ) {}

  /** Our own retained messages show what has left the config while we were stopped or cut off. */
  subscriptions(): Subscription[] {
    const { topics, hub } = this;
    const availability: Subscription = {
      filter: topics.display('+', 'availability'),
      receive: ({ retain }, [id = '']) => {
        if (retain && !hub.displays.has(id)) this.withdraw(id);
      },
    };
    const discovery: Subscription = {
      filter: topics.discovery('+'),
      receive: ({ retain, payload }, [id = '']) => {
        if (!retain) return;
        const [display, earlier] = [hub.displays.get(id), payload.toString()];
        if (!display) this.retain(topics.discovery(id), '');
        else if (earlier !== this.discoveries.get(id)) this.discover(display, earlier);
      },
    };
    const birth: Subscription = {
      filter: topics.birth,
      receive: ({ retain, payload }) => {
        if (!retain && payload.toString() === 'online') this.announceAll();
      },
    };
    return this.config.discovery ? [availability, discovery, birth] : [availability];
  }

  announceAll(): void {
    for (const id of this.feeds.keys()) if (!this.hub.displays.has(id)) this.withdraw(id);
    for (const display of this.hub.displays.values()) {
      if (this.config.discovery) this.discover(display);
      this.announceStatus(display);
    }
    this.retain(this.topics.availability, 'online');
  }

  follow(event: HubEvent): void {
    const display = this.hub.displays.get(event.display);
    if (!display) return;
    if (event.type === 'status') this.announceStatus(display);
    else if (event.type === 'frame') this.feedOf(display).changed();
    else if (event.type === 'key' && this.config.keys) {
      this.connection.publish(this.topics.display(display.id, 'key'), JSON.stringify(event), 'fleeting');
      const trigger = this.presses.take(event, display.config.keypads);
      if (trigger) this.connection.publish(this.topics.display(display.id, 'trigger'), trigger, 'fleeting');
    }
  }

  /** A clean disconnect cancels the will. State and discovery stay, so Home Assistant keeps its entities. */
  stop(): void {
    for (const [id, feed] of this.feeds) {
      feed.sendNow();
      feed.stop();
      this.retain(this.topics.display(id, 'availability'), 'offline');
    }
    this.retain(this.topics.availability, 'offline');
  }

  private announceStatus(display: Display): void {
    this.feedOf(display).sendNow();
    const availability = display.panel.status === 'online' ? 'online' : 'offline';
    this.retain(this.topics.display(display.id, 'availability'), availability);
  }

  /** A reload may have put another display under the id. */
  private feedOf(display: Display): StateFeed {
    const known = this.feeds.get(display.id);
    if (known?.display === display) return known;
    known?.stop();
    const feed = new StateFeed(display, this.hub.clock, (payload) => {
      this.retain(this.topics.display(display.id, 'state'), payload);
    });
    this.feeds.set(display.id, feed);
    return feed;
  }

  private discover(display: Display, earlier = this.discoveries.get(display.id) ?? ''): void {
    const topic = this.topics.discovery(display.id);
    const link = this.config.consoleUrl ?? consoleUrlOf(this.listening);
    const discovery = discoveryOf(display, this.config, this.topics, link);
    const removals = withRemovals(discovery, earlier);
    if (removals) this.retain(topic, JSON.stringify(removals));
    const payload = JSON.stringify(discovery);
    this.discoveries.set(display.id, payload);
    this.retain(topic, payload);
  }

  private withdraw(id: string): void {
    this.feeds.get(id)?.stop();
    this.feeds.delete(id);
    if (this.discoveries.delete(id)) this.retain(this.topics.discovery(id), '');
    for (const leaf of ['state', 'availability']) this.retain(this.topics.display(id, leaf), '');
  }

  private retain(topic: string, payload: string): void {
    this.connection.publish(topic, payload, 'retained');
  }
}
