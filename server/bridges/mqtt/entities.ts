import type { Display } from '../../display/display.js';
import type { Entity, TopicOf } from './entity.js';
import { lightEntity } from './light-entity.js';
import { LONGEST_STATE } from './showing.js';

/** By the ids that their `unique_id` ends in. Typed text is wrapped in JSON, so that it is never read as JSON. */
export function entitiesOf(
  { surface, capabilities: has }: Display,
  hasKeys: boolean,
  topic: TopicOf,
): Record<string, Entity> {
  const rows = Array.from(
    { length: surface.rows },
    (_, row) => [`row_${row}`, rowEntity(row, topic)] as const,
  );
  return {
    ...Object.fromEntries(rows),
    notification: {
      platform: 'notify',
      name: 'Notification',
      command_topic: topic('notifications'),
      command_template: '{"text": {{ value | tojson }} }',
    },
    clear: {
      platform: 'button',
      name: 'Clear',
      icon: 'mdi:eraser',
      command_topic: topic('text'),
      payload_press: '{"text": ""}',
    },
    showing: {
      platform: 'sensor',
      name: 'Showing',
      icon: 'mdi:text-box-outline',
      state_topic: topic('state'),
      value_template: '{{ value_json.showing }}',
    },
    warning: {
      platform: 'sensor',
      name: 'Last warning',
      entity_category: 'diagnostic',
      state_topic: topic('warning'),
      value_template: asState('value_json.warning'),
    },
    power: powerEntity(topic),
    ...(has.backlight && { backlight: lightEntity(has.color, topic), lit: litEntity(topic) }),
    ...(has.contrast && { contrast: { name: 'Contrast', max: 63, ...levelEntity('contrast', topic) } }),
    ...(has.brightness && {
      brightness: {
        name: 'Brightness',
        max: 100,
        unit_of_measurement: '%',
        ...levelEntity('brightness', topic),
      },
    }),
    ...(hasKeys && has.keys.length > 0 && { keypad: keypadEntity(has.keys, topic) }),
  };
}

/** A template for text of any length. An ellipsis shows that there is more. */
function asState(text: string): string {
  return `{{ ${text} | truncate(${LONGEST_STATE}, true, '…', 0) }}`;
}

/** A long text scrolls, and one with line breaks is joined, so that all of it shows. */
function rowEntity(row: number, topic: TopicOf): Entity {
  return {
    platform: 'text',
    name: `Row ${row}`,
    command_topic: topic(`lines/${row}`),
    command_template: `{"text": {{ (value | string).splitlines() | join(' ') | tojson }}, "overflow": "scroll"}`,
    state_topic: topic('state'),
    value_template: asState(`value_json.main[${row}]`),
  };
}

function powerEntity(topic: TopicOf): Entity {
  return {
    platform: 'switch',
    name: 'Power',
    command_topic: topic('settings'),
    payload_on: '{"power": true}',
    payload_off: '{"power": false}',
    state_topic: topic('state'),
    value_template: "{{ 'ON' if value_json.settings.power else 'OFF' }}",
    state_on: 'ON',
    state_off: 'OFF',
  };
}

/** Unlike the light, it follows the timeout and the screens that override the setting. */
function litEntity(topic: TopicOf): Entity {
  return {
    platform: 'binary_sensor',
    name: 'Lit',
    icon: 'mdi:lightbulb-outline',
    state_topic: topic('state'),
    value_template: "{{ 'ON' if value_json.lit else 'OFF' }}",
  };
}

function levelEntity(setting: string, topic: TopicOf): Entity {
  return {
    platform: 'number',
    entity_category: 'config',
    min: 0,
    command_topic: topic('settings'),
    command_template: `{"${setting}": {{ value | round | int }} }`,
    state_topic: topic('state'),
    value_template: `{{ value_json.settings.${setting} }}`,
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
