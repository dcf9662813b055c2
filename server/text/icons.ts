export interface Icon {
  /** The font draws the icon under this character, so it works in text as well. */
  char: string;
  /** What an `icon` widget shows when no slot is free. */
  standIn: string;
}

/** Each value is the character, then its stand-in. */
const ICONS = {
  'arrow-down': '↓v',
  'arrow-left': '←<',
  'arrow-right': '→>',
  'arrow-up': '↑^',
  battery: '🔋B',
  'battery-low': '🪫b',
  bell: '🔔!',
  block: '█#',
  bolt: '⚡!',
  bulb: '💡i',
  checkbox: '□o',
  'checkbox-mixed': '⊟-',
  'checkbox-on': '☒x',
  clock: '⏰@',
  cloud: '☁c',
  cross: '✗x',
  drop: '💧d',
  fire: '🔥!',
  heart: '♥*',
  'heart-open': '♡-',
  home: '⌂^',
  hourglass: '⌛X',
  key: '🔑k',
  lock: '🔒L',
  mail: '✉@',
  moon: '☾C',
  note: '♪d',
  'partly-cloudy': '⛅c',
  pause: '⏸"',
  person: '👤i',
  play: '▶>',
  plug: '🔌P',
  rain: '☂/',
  sad: '☹(',
  signal: '📶S',
  smile: '☺)',
  snow: '❄*',
  speaker: '🔊<',
  star: '★*',
  stop: '⏹#',
  sun: '☀O',
  thermometer: '🌡T',
  tick: '✓v',
  unlock: '🔓U',
  warning: '⚠!',
  wifi: '🛜W',
};

export const icons: ReadonlyMap<string, Icon> = new Map(
  Object.entries(ICONS).map(([name, [char = '', standIn = '']]) => [name, { char, standIn }]),
);
