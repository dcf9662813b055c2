import type { DisplayInfo } from '../../api/display-schemas.js';
import { packageVersion } from '../../util/package-files.js';
import { isRecord } from '../../validation/schema-node.js';
import type { MqttConfig } from './config.js';
import type { Topics } from './topics.js';

/** Home Assistant refuses a longer state. */
const LONGEST_STATE = 255;

/** What a backlight can show whose red, green and blue are each on or off. */
const BASIC_COLORS = {
  White: '#ffffff',
  Red: '#ff0000',
  Yellow: '#ffff00',
  Green: '#00ff00',
  Cyan: '#00ffff',
  Blue: '#0000ff',
  Magenta: '#ff00ff',
};

type Entity = { platform: string } & Record<string, unknown>;
type TopicOf = (leaf: string) => string;

export interface Discovery {
  components: Record<string, Entity>;
  [option: string]: unknown;
}

/** A display as one Home Assistant device. Typed text is wrapped in JSON, so that it is never read as JSON. */
export function discoveryOf(display: DisplayInfo, config: MqttConfig, topics: Topics): Discovery {
  const { id, driver, cols, rows, capabilities } = display;
  const topic: TopicOf = (leaf) => topics.display(id, leaf);
  // A colon is in no node's or display's name, so no two pairs give one id.
  const deviceId = `lcdhub:${config.node}:${id}`;
  const version = packageVersion();

  const entities: Record<string, Entity> = {};
  for (let row = 0; row < rows; row++) entities[`row_${row}`] = rowEntity(row, topic);
  entities.notification = {
    platform: 'notify',
    name: 'Notification',
    command_topic: topic('notifications'),
    command_template: '{"text": {{ value | tojson }} }',
  };
  if (capabilities.backlight) entities.backlight = lightEntity(capabilities.color, topic);
  if (config.keys && capabilities.keys.length > 0) entities.keypad = keypadEntity(capabilities.keys, topic);
  for (const [key, entity] of Object.entries(entities)) entity.unique_id = `${deviceId}:${key}`;

  return {
    device: {
      identifiers: [deviceId],
      name: `${config.node} ${id}`,
      model: `${driver} ${cols}x${rows}`,
      sw_version: version,
    },
    origin: { name: 'lcdhub', sw_version: version },
    availability: [{ topic: topics.availability }, { topic: topic('availability') }],
    availability_mode: 'all',
    components: entities,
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

function rowEntity(row: number, topic: TopicOf): Entity {
  return {
    platform: 'text',
    name: `Row ${row}`,
    command_topic: topic(`lines/${row}`),
    command_template: '{"text": {{ value | tojson }}, "overflow": "scroll"}',
    state_topic: topic('state'),
    value_template: `{{ value_json.main[${row}][:${LONGEST_STATE}] }}`,
  };
}

/** The default schema, since its payloads can be our own settings. */
function lightEntity(color: DisplayInfo['capabilities']['color'], topic: TopicOf): Entity {
  const [command, state] = [topic('settings'), topic('state')];
  const hex = 'value_json.settings.color';
  const names = Object.fromEntries(Object.entries(BASIC_COLORS).map(([name, value]) => [value, name]));
  return {
    platform: 'light',
    name: 'Backlight',
    command_topic: command,
    payload_on: '{"backlight": true}',
    payload_off: '{"backlight": false}',
    state_topic: state,
    // Home Assistant compares this template's result with the payloads for on and off.
    state_value_template: '{"backlight": {{ value_json.settings.backlight | tojson }}}',
    ...(color === 'rgb' && {
      rgb_command_topic: command,
      rgb_command_template: `{"color": "{{ '#%02x%02x%02x' | format(red, green, blue) }}"}`,
      rgb_state_topic: state,
      rgb_value_template: [1, 3, 5].map((at) => `{{ ${hex}[${at}:${at + 2}] | int(0, 16) }}`).join(','),
    }),
    // Every colour mode brings a brightness slider, which these boards could not follow.
    ...(color === 'basic' && {
      effect_list: Object.keys(BASIC_COLORS),
      effect_command_topic: command,
      effect_command_template: `{"color": {{ ${JSON.stringify(BASIC_COLORS)}.get(value, value) | tojson }} }`,
      effect_state_topic: state,
      effect_value_template: `{{ ${JSON.stringify(names)}.get(${hex}, ${hex}) }}`,
    }),
  };
}

function keypadEntity(keys: string[], topic: TopicOf): Entity {
  return {
    platform: 'event',
    name: 'Keypad',
    device_class: 'button',
    event_types: keys,
    state_topic: topic('key'),
    // An empty object is ignored.
    value_template: `{{ ({'event_type': value_json.key} if value_json.action == 'press' else {}) | tojson }}`,
  };
}
