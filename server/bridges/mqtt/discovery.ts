import type { Display } from '../../display/display.js';
import { packageVersion } from '../../util/package-files.js';
import { isRecord } from '../../validation/schema-node.js';
import type { MqttConfig } from './config.js';
import { makerOf } from './device.js';
import { entitiesOf } from './entities.js';
import type { Entity, TopicOf } from './entity.js';
import { keyTriggers } from './key-triggers.js';
import type { Topics } from './topics.js';

export interface Discovery {
  components: Record<string, Entity>;
  [option: string]: unknown;
}

/** A display as one Home Assistant device. */
export function discoveryOf(
  display: Display,
  config: MqttConfig,
  topics: Topics,
  consoleUrl: string,
): Discovery {
  const { id, board, geometry, keypads } = display.config;
  const topic: TopicOf = (leaf) => topics.display(id, leaf);
  // A colon is in no node's or display's name, so no two pairs give one id.
  const deviceId = `lcdhub:${config.node}:${id}`;
  const version = packageVersion();

  const entities = entitiesOf(display, config.keys, topic);
  for (const [key, entity] of Object.entries(entities)) entity.unique_id = `${deviceId}:${key}`;

  return {
    device: {
      identifiers: [deviceId],
      name: `${config.node} ${id}`,
      manufacturer: makerOf(display.config),
      model: `${board.name} ${geometry.cols}x${geometry.rows}`,
      sw_version: version,
      configuration_url: `${consoleUrl}#/${id}`,
    },
    origin: { name: 'lcdhub', sw_version: version },
    availability: [{ topic: topics.availability }, { topic: topic('availability') }],
    availability_mode: 'all',
    components: { ...entities, ...(config.keys && keyTriggers(keypads, topic('trigger'))) },
  };
}

/**
 * Home Assistant keeps an entity that is merely left out; it has to be sent once with its platform alone.
 * Gives that message, or undefined if the earlier payload has no entity that is gone.
 */
export function withRemovals(discovery: Discovery, earlier: string): Discovery | undefined {
  const gone = Object.entries(componentsIn(earlier)).flatMap(([key, entity]) =>
    !Object.hasOwn(discovery.components, key) && isRecord(entity) && typeof entity.platform === 'string'
      ? [[key, { platform: entity.platform }] as const]
      : [],
  );
  if (gone.length === 0) return undefined;
  return { ...discovery, components: { ...discovery.components, ...Object.fromEntries(gone) } };
}

function componentsIn(payload: string): Record<string, unknown> {
  try {
    const { components } = JSON.parse(payload) as { components?: unknown };
    return isRecord(components) ? components : {};
  } catch {
    return {};
  }
}
