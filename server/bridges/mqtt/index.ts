import type { MqttConfig } from '../../../config/sections/mqtt.js';
import type { Hub } from '../../hub/hub.js';
import type { Bridge } from '../index.js';
import { Announcer } from './announcer.js';
import { Commands } from './commands.js';
import { Connection } from './broker-connection.js';
import type { Replays } from './replays.js';
import { deliver } from './subscription.js';
import { Topics } from './topics.js';

export { Replays } from './replays.js';

/** Returns at once, whether or not the broker is there. */
export function startMqtt(config: MqttConfig, hub: Hub, replays: Replays): Bridge {
  const topics = new Topics(config);
  const connection = new Connection(config, topics.availability, hub, {
    connected() {
      // In this order `online` means that commands are heard, and an earlier run's discovery is still there to read.
      subscribe(announcer.announceAll.bind(announcer));
    },
    message(message) {
      deliver(message, subscriptions);
    },
  });
  const commands = new Commands(config, topics, connection, hub, replays);
  const announcer = new Announcer(config, topics, connection, hub);
  const subscriptions = [...commands.subscriptions(), ...announcer.subscriptions()];
  const unfollow = hub.events.subscribe(announcer.follow.bind(announcer));

  function subscribe(answered?: () => void): void {
    commands.expectReplays();
    connection.subscribe(subscriptions, answered);
  }

  return {
    displaysChanged() {
      announcer.announceAll();
      // A new display gets the commands that are retained for it.
      subscribe();
    },
    stop() {
      unfollow();
      announcer.stop();
      return connection.close();
    },
  };
}
