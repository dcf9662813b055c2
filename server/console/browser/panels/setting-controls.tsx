import type { VNode } from 'preact';
import type { Capabilities, Settings } from '../../../client/index.js';

export type Value = string | number | boolean | boolean[];

type Control = (value: Value | undefined, set: (value: Value) => void) => VNode;

export interface Setting {
  name: Exclude<keyof Settings, 'cursorAt'>;
  label: string;
  control: Control;
}

const CURSORS = { Off: 'off', Underline: 'underline', Blink: 'blink' };
const TIMEOUTS = { Never: 0, '10 s': 10_000, '30 s': 30_000, '1 min': 60_000, '5 min': 300_000 };
/** All that three LEDs can mix when each is only on or off. */
const BASIC_COLORS = {
  White: '#ffffff',
  Red: '#ff0000',
  Yellow: '#ffff00',
  Green: '#00ff00',
  Cyan: '#00ffff',
  Blue: '#0000ff',
  Magenta: '#ff00ff',
};

const toggle: Control = (value, set) => (
  <input
    type="checkbox"
    role="switch"
    checked={value === true}
    onChange={({ currentTarget }) => {
      set(currentTarget.checked);
    }}
  />
);

const colorWell: Control = (value, set) => (
  <input
    type="color"
    value={String(value)}
    onInput={({ currentTarget }) => {
      set(currentTarget.value);
    }}
  />
);

/** A box for each of a board's outputs. */
const boxes: Control = (value, set) => {
  const outputs = Array.isArray(value) ? value : [];
  return (
    <span class="boxes">
      {outputs.map((isOn, index) => (
        <input
          type="checkbox"
          aria-label={`Output ${index}`}
          title={`Output ${index}`}
          checked={isOn}
          onChange={() => {
            set(outputs.with(index, !isOn));
          }}
        />
      ))}
    </span>
  );
};

function slider(max: number): Control {
  return (value, set) => (
    <input
      type="range"
      min={0}
      max={max}
      value={Number(value)}
      onInput={({ currentTarget }) => {
        set(currentTarget.valueAsNumber);
      }}
    />
  );
}

/** A value that was set elsewhere and is not on the menu joins it, under `nameOf`. */
function menu(usual: Record<string, Value>, nameOf: (value: Value) => string = String): Control {
  return (value = '', set) => {
    const chosen = Object.keys(usual).find((name) => usual[name] === value) ?? nameOf(value);
    const choices = { ...usual, [chosen]: value };
    return (
      <select
        value={chosen}
        onChange={({ currentTarget }) => {
          set(choices[currentTarget.value] ?? value);
        }}
      >
        {Object.keys(choices).map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
    );
  };
}

/** Each setting that the board has, and no other. */
export function settingsOf(capabilities: Capabilities): Setting[] {
  const { backlight, brightness, color, contrast, power, cursor, oled, outputs } = capabilities;
  const all: [has: boolean, name: Setting['name'], label: string, control: Control][] = [
    [power, 'power', 'Display on', toggle],
    [backlight, 'backlight', oled ? 'Pixels lit' : 'Backlight', toggle],
    [brightness, 'brightness', 'Brightness', slider(100)],
    [color === 'basic', 'color', 'Colour', menu(BASIC_COLORS)],
    [color === 'rgb', 'color', 'Colour', colorWell],
    [
      backlight,
      'backlightTimeoutMs',
      'Light goes out after',
      menu(TIMEOUTS, (ms) => `${Number(ms) / 1000} s`),
    ],
    [contrast, 'contrast', 'Contrast', slider(63)],
    [cursor, 'cursor', 'Cursor', menu(CURSORS)],
    [outputs > 0, 'outputs', 'Outputs', boxes],
  ];
  return all.filter(([has]) => has).map(([, name, label, control]) => ({ name, label, control }));
}
