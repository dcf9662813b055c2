import type { Capabilities, Settings } from '../../client/index.js';
import { h } from './dom.js';

type Value = string | number | boolean | boolean[];

export interface Control {
  setting: Exclude<keyof Settings, 'cursorAt'>;
  label: string;
  element: HTMLElement;
  get(): Value;
  set(value: Value): void;
}

type Widget = Omit<Control, 'setting' | 'label'>;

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

function toggle(): Widget {
  const element = h('input', { type: 'checkbox', role: 'switch' });
  return { element, get: () => element.checked, set: (value) => (element.checked = value === true) };
}

/** A box for each of a board's outputs. */
function boxes(count: number): Widget {
  const inputs = Array.from({ length: count }, (_, index) =>
    h('input', { type: 'checkbox', ariaLabel: `Output ${index}`, title: `Output ${index}` }),
  );
  const set = (value: Value): void => {
    for (const [index, input] of inputs.entries())
      input.checked = Array.isArray(value) && value[index] === true;
  };
  const element = h('span', { className: 'boxes' }, ...inputs);
  return { element, get: () => inputs.map(({ checked }) => checked), set };
}

function field(properties: Partial<HTMLInputElement>, parse: (text: string) => Value): Widget {
  const element = h('input', properties);
  return { element, get: () => parse(element.value), set: (value) => (element.value = String(value)) };
}

/** A value that was set elsewhere and is not on the menu joins it, under `nameOf`. */
function menu(choices: Record<string, Value>, nameOf: (value: Value) => string = String): Widget {
  const values = Object.values(choices);
  const element = h('select', {}, ...Object.keys(choices).map((name) => h('option', {}, name)));
  const set = (value: Value): void => {
    if (!values.includes(value)) {
      values.push(value);
      element.append(h('option', {}, nameOf(value)));
    }
    element.selectedIndex = values.indexOf(value);
  };
  return { element, get: () => values[element.selectedIndex] ?? '', set };
}

/** A control for each setting that the board has, and for no other. */
export function controlsFor(capabilities: Capabilities): Control[] {
  const { backlight, brightness, color, contrast, power, cursor, oled, outputs } = capabilities;
  const all: [has: boolean, setting: Control['setting'], label: string, widget: Widget][] = [
    [power, 'power', 'Display on', toggle()],
    [backlight, 'backlight', oled ? 'Pixels lit' : 'Backlight', toggle()],
    [brightness, 'brightness', 'Brightness', field({ type: 'range', min: '0', max: '100' }, Number)],
    [color === 'basic', 'color', 'Colour', menu(BASIC_COLORS)],
    [color === 'rgb', 'color', 'Colour', field({ type: 'color' }, String)],
    [
      backlight,
      'backlightTimeoutMs',
      'Light goes out after',
      menu(TIMEOUTS, (ms) => `${Number(ms) / 1000} s`),
    ],
    [contrast, 'contrast', 'Contrast', field({ type: 'range', min: '0', max: '63' }, Number)],
    [cursor, 'cursor', 'Cursor', menu(CURSORS)],
    [outputs > 0, 'outputs', 'Outputs', boxes(outputs)],
  ];
  return all.filter(([has]) => has).map(([, setting, label, widget]) => ({ setting, label, ...widget }));
}
