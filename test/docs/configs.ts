import { parse } from 'yaml';
import { parseYaml } from '../../config/yaml.js';
import { sections } from '../../config/sections/index.js';

/** The display that examples are written for, unless their page has one of its own. */
export const USUAL_DISPLAY = {
  driver: 'pcf8574',
  bus: '/dev/i2c-1',
  size: '16x2',
  keypad: { driver: 'matrix' },
};

export const isConfig = ({ language, mark }) => language === 'yaml' && !mark;

/** The whole displays in these examples, in their order. */
export function displaysIn(blocks) {
  const displays = blocks.filter(isConfig).flatMap(({ code }) => Object.values(parse(code).displays ?? {}));
  return displays.filter(({ driver }) => driver);
}

/**
 * A whole config from an example, which may hold only some sections. If it holds only some settings of a
 * display, they are for the last display that its page has shown whole.
 */
export function configOf({ code, place }, { blocks }) {
  const earlier = blocks.slice(
    0,
    blocks.findIndex((block) => block.place === place),
  );
  const display = displaysIn(earlier).at(-1) ?? USUAL_DISPLAY;
  const given = parseYaml(code).value;
  const isTop = sections.some(({ key }) => key in given);
  const { displays = { lcd: {} }, ...top } = isTop ? given : { displays: { lcd: given } };
  const whole = Object.entries(displays).map(([id, settings]) => [
    id,
    settings.driver ? settings : { ...display, ...settings },
  ]);
  const broker = top.mqtt && { mqtt: { url: 'mqtt://127.0.0.1', ...top.mqtt } };
  return { ...top, ...broker, displays: Object.fromEntries(whole) };
}
