import { isDeepStrictEqual } from 'node:util';
import { Type } from '@sinclair/typebox';
import { positionProblem, settingProblem } from '../../display/capabilities.js';
import type { Hub } from '../../hub/hub.js';
import { frameSvg } from '../../screens/svg.js';
import { maySee, type Caller } from '../access.js';
import { displaySchema, settingsPatchSchema, type DisplayInfo, type Settings } from '../display-schemas.js';
import { Problem } from '../problem.js';
import { displayOperation, hubOperation, noInput, refuse, writeOperation } from './operation.js';

export function describeDisplays(hub: Hub, caller: Caller): DisplayInfo[] {
  return [...hub.displays.values()]
    .filter(({ id }) => maySee(caller, id))
    .map((display) => hub.describe(display));
}

/** Every display reports a `backlight`, so settings that are sent back whole may name one that it cannot set. */
function withoutUnchanged(patch: Partial<Settings>, current: Settings): Partial<Settings> {
  const now = new Map(Object.entries(current));
  if (![...now.keys()].every((name) => name in patch)) return patch;
  return Object.fromEntries(
    Object.entries(patch).filter(([name, value]) => !isDeepStrictEqual(value, now.get(name))),
  );
}

export const displayOperations = [
  hubOperation({
    name: 'listDisplays',
    summary: 'List the displays',
    methods: ['GET'],
    path: '/v1/displays',
    scopes: ['read'],
    input: noInput,
    result: Type.Object({ displays: Type.Array(displaySchema) }),
    run: (_, { hub, caller }) => ({ displays: describeDisplays(hub, caller) }),
  }),
  displayOperation({
    name: 'getDisplay',
    summary: 'Get a display: its status, abilities, settings and visible frame',
    methods: ['GET'],
    path: '',
    scopes: ['read'],
    input: noInput,
    result: displaySchema,
    run: (display, _, { hub }) => hub.describe(display),
  }),
  writeOperation({
    name: 'settings',
    summary: 'Change settings, as capabilities allow',
    methods: ['PATCH'],
    path: '/settings',
    input: settingsPatchSchema,
    example: { backlight: false },
    run(display, given) {
      const patch = display.capabilities.backlight ? given : withoutUnchanged(given, display.settings);
      if (patch.cursorAt) refuse(positionProblem(patch.cursorAt, display.config.geometry));
      const problem = settingProblem(patch, display.capabilities, display.config.geometry);
      if (problem) throw new Problem('not-supported', problem);
      return display.updateSettings(patch.color ? { ...patch, color: patch.color.toLowerCase() } : patch);
    },
  }),
  writeOperation({
    name: 'repaint',
    summary: 'Initialise the board again and redraw it now',
    methods: ['POST'],
    path: '/repaint',
    input: noInput,
    run: (display) => display.repaint(),
  }),
  displayOperation({
    name: 'getImage',
    summary: 'Get the visible frame, dot by dot',
    methods: ['GET'],
    path: '/image.svg',
    tokenInUrl: true,
    scopes: ['read'],
    input: noInput,
    result: Type.String(),
    mediaType: 'image/svg+xml',
    run({ showing: { frame, picture }, surface, capabilities: { oled } }) {
      const { backlight, power, color, brightness, cursor: style } = picture.settings;
      const cursor = picture.cursorAt && style !== 'off' ? { ...picture.cursorAt, style } : undefined;
      return frameSvg(frame.cells, {
        charset: surface.charset,
        backlight,
        power,
        color,
        oled,
        brightness,
        cursor,
      });
    },
  }),
];
