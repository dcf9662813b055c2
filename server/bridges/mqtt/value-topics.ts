import type { Hub } from '../../hub/hub.js';
import { charsetOf, DecodeError, decodeText } from '../../text/decode.js';
import { parseValue } from '../../values/parse.js';
import type { Values } from '../../values/values.js';
import type { Subscription } from './subscription.js';

const LARGEST_BYTES = 256 * 1024;

interface TopicValue {
  name: string;
  topic: string;
  ttlMs: number | undefined;
  values: Values;
}

/** The values that the config reads from topics, on the displays as they are now. */
function topicValues(hub: Hub): TopicValue[] {
  return [...hub.displays.values()].flatMap((display) =>
    [...display.config.values].flatMap(([name, source]) =>
      source.kind === 'topic' ? { ...source, name, values: hub.feedsOf(display).values } : [],
    ),
  );
}

export function valueSubscriptions(hub: Hub): Subscription[] {
  return topicValues(hub).map(({ name, topic, ttlMs, values }) => ({
    filter: topic,
    receive({ payload, contentType = '' }) {
      if (payload.length > LARGEST_BYTES)
        values.failed(name, `The message is over ${LARGEST_BYTES / 1024} KiB. Use a topic with less in it.`);
      else if (payload.length === 0) values.failed(name, 'The topic was cleared. Publish a value to it.');
      else {
        try {
          values.fetched(name, parseValue(decodeText(payload, charsetOf(contentType))), ttlMs);
        } catch (error) {
          if (!(error instanceof DecodeError)) throw error;
          values.failed(name, `The message cannot be read: ${error.message}`);
        }
      }
    },
  }));
}

/** Without the broker, nobody knows whether they still hold. */
export function failTopicValues(hub: Hub): void {
  for (const { name, values } of topicValues(hub))
    values.failed(name, 'The connection to the MQTT broker was lost, and no message has come since.');
}
