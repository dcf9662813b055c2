import type { MqttStatus } from '../../api/bridge-schemas.js';
import type { Hub } from '../../hub/hub.js';
import type { Bridge } from '../bridge.js';
import { Announcer } from './announcer.js';
import { BrokerConnection } from './broker-connection.js';
import { Commands } from './commands.js';
import type { MqttConfig } from './config.js';
import type { Listening } from './device.js';
import { PromptTopics } from './prompts.js';
import type { Replays } from './replays.js';
import { Replies } from './replies.js';
import { deliver } from './subscription.js';
import { Topics } from './topics.js';
import { failTopicValues, valueSubscriptions } from './value-topics.js';

export { Replays } from './replays.js';

/** Returns at once, whether or not the broker is there. */
export function startMqtt(
  config: MqttConfig,
  hub: Hub,
  replays: Replays,
  listening: Listening,
): Bridge<MqttStatus> {
  const topics = new Topics(config);
  const connection = new BrokerConnection(config, topics.availability, hub, {
    connected() {
      // Subscribing comes first, so that commands work once we say `online`, and old discovery is read before
      // we replace it.
      subscribe(announcer.announceAll.bind(announcer));
    },
    disconnected() {
      failTopicValues(hub);
      prompts.cancel();
    },
    message(message) {
      deliver(message, subscriptions);
    },
  });
  const replies = new Replies(topics, connection, hub.log);
  const commands = new Commands(config, topics, connection.source, replies, hub, replays);
  const prompts = new PromptTopics(config, replies, hub);
  const announcer = new Announcer(config, topics, connection, hub, listening);
  const own = [
    ...commands.subscriptions(),
    prompts.subscription(topics, connection.source),
    ...announcer.subscriptions(),
  ];
  let subscriptions = own;
  hub.outlets.publish = (topic, payload): boolean => connection.publish(topic, payload, 'fleeting');
  const unfollow = hub.events.subscribe(announcer.follow.bind(announcer));

  function subscribe(answered?: () => void): void {
    subscriptions = [...own, ...valueSubscriptions(hub)];
    commands.expectReplays();
    connection.subscribe(subscriptions, answered);
  }

  return {
    status: () => connection.status(),
    displaysChanged() {
      announcer.announceAll();
      // A new display gets the commands that are retained for it.
      subscribe();
    },
    stop() {
      unfollow();
      prompts.cancel();
      hub.outlets.publish = undefined;
      announcer.stop();
      return connection.close();
    },
  };
}
