import { expect, it } from 'vitest';
import { frameSvg } from '../../server/screens/svg.js';
import { frameOf, surfaceOf } from '../text/helpers.js';

const surface = surfaceOf({ cols: 8 });
const svgOf = (text, options = {}) =>
  frameSvg(frameOf([{ type: 'text', text }], surface).cells, {
    charset: surface.charset,
    backlight: true,
    power: true,
    ...options,
  });
const uses = (svg) => svg.match(/<use [^>]*>/g) ?? [];

it('defines each picture once and places it in its cells', () => {
  const svg = svgOf('- -\n"');
  expect(svg).toContain(
    '<path id="g0" d="M0 17h24"/><path id="g1" d="M5 2h4M15 2h4M5 7h4M15 7h4M5 12h4M15 12h4"/>',
  );
  expect(uses(svg)).toEqual([
    '<use href="#g0" x="0" y="0"/>',
    '<use href="#g0" x="60" y="0"/>',
    '<use href="#g1" x="0" y="45"/>',
  ]);
});

it('lets neither text nor colour become markup', () => {
  const svg = svgOf('</title>\n&', { color: '"><script>' });
  expect(svg).toContain('<title>&#60;/title&#62;\n&#38;       </title>');
  expect(svg).not.toContain('script');
});

it('shows no dots and no cursor while the power is off', () => {
  expect(uses(svgOf('on', { power: false, cursor: { style: 'blink', row: 0, col: 0 } }))).toEqual([]);
});

it('takes the colour of the backlight only while that is on, with light letters on a dark one', () => {
  expect(svgOf('x', { color: '#0000ff' })).toMatch(/fill="#0000ff".*stroke="#f2f7ff"/);
  expect(svgOf('x', { color: '#0000ff', backlight: false })).not.toContain('#0000ff');
});

it('draws the cursor as an underline, or as a block that blinks', () => {
  const underline = svgOf('', { cursor: { style: 'underline', row: 1, col: 2 } });
  expect(underline).toContain('<path id="g0" d="M0 37h24"/>');
  expect(uses(underline)).toEqual(['<use href="#g0" x="60" y="45"/>']);
  expect(svgOf('', { cursor: { style: 'blink', row: 1, col: 2 } })).toContain('x="60" y="45"><animate');
});

it('shows an OLED as light dots on black, dimmed by its brightness and gone with its light', () => {
  expect(svgOf('x', { oled: true, brightness: 50 })).toMatch(
    /fill="#030508".*stroke="#d6f1ff"[^>]* opacity="0.70"/,
  );
  expect(uses(svgOf('x', { oled: true, backlight: false }))).toEqual([]);
});

it('leaves no gap between the rows of a graphic OLED, nor in its bars', () => {
  const graphic = surfaceOf({ cols: 8, slots: Infinity });
  const { cells } = frameOf([{ type: 'text', text: '▔\n-' }], graphic);
  const svg = frameSvg(cells, { charset: graphic.charset, backlight: true, power: true, oled: true });
  expect(svg).toContain('<path id="g0" d="M0 2h29"/><path id="g1" d="M0 17h24"/>');
  expect(uses(svg)[1]).toBe('<use href="#g1" x="0" y="40"/>');
});
