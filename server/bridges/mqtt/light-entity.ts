import type { DisplayInfo } from '../../api/display-schemas.js';
import type { Entity, TopicOf } from './entity.js';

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

/** The default schema, since its payloads can be our own settings. */
export function lightEntity(color: DisplayInfo['capabilities']['color'], topic: TopicOf): Entity {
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
