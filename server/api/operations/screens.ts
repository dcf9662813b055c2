import { randomUUID } from 'node:crypto';
import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../../drivers/schema.js';
import type { Display } from '../../display/display.js';
import {
  BLANK_MAIN,
  DEFAULT_DURATION_MS,
  DEFAULT_PRIORITY,
  MAIN,
  type Screen,
  type ScreenSpec,
} from '../../screens/stack.js';
import { widgetProblem } from '../../screens/widgets/problems.js';
import { widgetSchema, type Widget } from '../../screens/widgets/schema.js';
import { duration, nameSchema, priority } from '../../validation/common-schemas.js';
import { ifReader, type Caller } from '../access.js';
import { receiptSchema } from '../display-schemas.js';
import { LIMITS } from '../limits.js';
import { limitReached, notFound, Problem } from '../problem.js';
import { displayOperation, noInput, refuse, writeOperation } from './operation.js';
import { textFields, widgetsForText } from './text.js';

const NOTIFICATION_TTL_MS = 5000;
const READ_ONLY = 'Ignored, so that a screen can be put back as it was read.';

/** Names with a colon are the daemon's own, so they can be read but never chosen. */
const anyScreen = fields({ name: Type.String({ maxLength: 200, examples: ['weather'] }) });

const screenSchema = Type.Object(
  {
    name: Type.String(),
    kind: oneOf(['screen', 'notification', 'prompt']),
    priority: Type.Integer(),
    durationMs: Type.Integer(),
    ttlMs: Type.Optional(Type.Integer()),
    ttlWhileVisible: Type.Optional(Type.Boolean()),
    backlight: Type.Optional(Type.Boolean()),
    widgets: Type.Array(widgetSchema),
    visible: Type.Boolean(),
  },
  { title: 'Screen' },
);

function describe(display: Display, screen: Screen): Static<typeof screenSchema> {
  const { name, kind, priority, durationMs, ttlMs, ttlWhileVisible, backlight, widgets } = screen.spec;
  const visible = screen === display.showing.screen;
  return {
    name,
    kind,
    priority,
    durationMs,
    ttlMs,
    ttlWhileVisible,
    backlight,
    widgets: [...widgets],
    visible,
  };
}

function find({ screens }: Display, name: string, caller: Caller): Screen {
  const screen = screens.get(name);
  if (screen) return screen;
  const known = screens.all().map(({ spec }) => spec.name);
  throw notFound('screen', name, ifReader(caller, known));
}

function count(display: Display, kind: ScreenSpec['kind']): number {
  return display.screens
    .all()
    .filter(({ spec }) => spec.kind === kind && spec.name !== MAIN && !spec.transient).length;
}

function textLength(widgets: readonly Widget[]): number {
  return widgets.reduce((sum, widget) => sum + ('text' in widget ? widget.text.length : 0), 0);
}

/** Single writes can split `main` into more than the limits allow, and it can still be put back. */
function refuseOversize(widgets: readonly Widget[], replaced: readonly Widget[] = []): void {
  const { widgetsPerScreen, textPerScreen } = LIMITS;
  const tooMany = widgets.length > Math.max(widgetsPerScreen, replaced.length);
  if (!tooMany && textLength(widgets) <= Math.max(textPerScreen, textLength(replaced))) return;
  const detail = `A screen holds at most ${widgetsPerScreen} widgets and ${textPerScreen} characters. Split it in two.`;
  throw new Problem('body-too-large', detail);
}

export const screenOperations = [
  writeOperation({
    name: 'screen',
    summary: 'Create or replace a named screen',
    methods: ['PUT'],
    path: '/screens/{name}',
    input: fields({
      name: nameSchema('weather'),
      priority: Type.Optional(priority(DEFAULT_PRIORITY.screen)),
      durationMs: Type.Optional(duration(`Its turn among equals. Default ${DEFAULT_DURATION_MS}.`)),
      ttlMs: Type.Optional(duration('It goes away this long after its last PUT. Default: never.')),
      ttlWhileVisible: Type.Optional(Type.Boolean({ description: '`ttlMs` counts only the time on show.' })),
      backlight: Type.Optional(Type.Boolean({ description: "Overrides the display's while it is visible." })),
      widgets: Type.Array(widgetSchema, { description: `At most ${LIMITS.widgetsPerScreen}.` }),
      kind: Type.Optional({ ...screenSchema.properties.kind, description: READ_ONLY }),
      visible: Type.Optional(Type.Boolean({ description: READ_ONLY })),
    }),
    example: {
      ttlMs: 60_000,
      widgets: [
        { type: 'text', row: 0, text: 'CPU 42%' },
        { type: 'bar', row: 1, value: 0.42 },
      ],
    },
    run(display, { kind, visible, ...input }, caller) {
      const { screens, surface, glyphs } = display;
      refuseOversize(input.widgets, screens.get(input.name)?.spec.widgets);
      const ownIcons = ifReader(caller, glyphs.keys()) ?? [];
      for (const [index, widget] of input.widgets.entries()) {
        const problem = widgetProblem(widget, surface, ownIcons);
        refuse(problem && `widgets[${index}]: ${problem}`);
      }
      if (!screens.get(input.name) && count(display, 'screen') >= LIMITS.screens) {
        throw limitReached(LIMITS.screens, 'screens', 'Delete one, or give screens a ttlMs.');
      }
      return display.putScreen({ ...BLANK_MAIN, ...input });
    },
  }),
  displayOperation({
    name: 'listScreens',
    summary: 'List the screens, with waiting notifications',
    methods: ['GET'],
    path: '/screens',
    scopes: ['read'],
    input: noInput,
    result: Type.Object({
      screens: Type.Array(screenSchema),
      held: Type.Boolean({ description: 'The rotation is on hold.' }),
    }),
    run: (display) => ({
      screens: display.screens.all().map((screen) => describe(display, screen)),
      held: display.screens.held,
    }),
  }),
  displayOperation({
    name: 'getScreen',
    summary: 'Get a screen',
    methods: ['GET'],
    path: '/screens/{name}',
    scopes: ['read'],
    input: anyScreen,
    result: screenSchema,
    run: (display, { name }, { caller }) => describe(display, find(display, name, caller)),
  }),
  writeOperation({
    name: 'deleteScreen',
    summary: 'Remove a screen, or dismiss a notification',
    methods: ['DELETE'],
    path: '/screens/{name}',
    input: anyScreen,
    run(display, { name }, caller) {
      if (name === MAIN) return display.putScreen(BLANK_MAIN);
      if (find(display, name, caller).spec.transient) {
        throw new Problem(
          'forbidden',
          'A prompt or a connected client owns this screen. It goes when they do.',
        );
      }
      return display.removeScreen(name);
    },
  }),
  writeOperation({
    name: 'rotate',
    summary: 'Step through the screens that take turns, or hold one',
    methods: ['POST'],
    path: '/rotation',
    input: fields({
      step: Type.Optional(
        Type.Integer({ minimum: -1, maximum: 1, description: '1 shows the next, -1 the one before.' }),
      ),
      hold: Type.Optional(Type.Boolean({ description: 'Stop the turns until this is false, or a restart.' })),
    }),
    example: { step: 1 },
    run: (display, input) => display.rotate(input),
  }),
  writeOperation({
    name: 'notify',
    summary: 'Show a notification, then return to what was there',
    methods: ['POST'],
    path: '/notifications',
    input: fields({
      ...textFields,
      ttlMs: Type.Optional(duration(`How long it is visible. Default ${NOTIFICATION_TTL_MS}.`)),
      priority: Type.Optional(priority(DEFAULT_PRIORITY.notification)),
      flash: Type.Optional(
        Type.Boolean({ description: 'Flash the backlight, even one that is switched off.' }),
      ),
    }),
    example: { text: 'Someone is at the door', ttlMs: 10_000, flash: true },
    bareText: true,
    result: Type.Object({
      ...receiptSchema.properties,
      name: Type.String({ description: 'Its screen, which can be deleted to dismiss it.' }),
    }),
    run(
      display,
      { ttlMs = NOTIFICATION_TTL_MS, priority = DEFAULT_PRIORITY.notification, flash, ...content },
    ) {
      const widgets = widgetsForText(display, content);
      if (count(display, 'notification') >= LIMITS.notifications) {
        throw limitReached(
          LIMITS.notifications,
          'waiting notifications',
          'Send fewer, or give them a shorter ttlMs.',
        );
      }
      const name = `notification:${randomUUID().slice(0, 8)}`;
      const spec = {
        name,
        kind: 'notification',
        priority,
        durationMs: ttlMs,
        ttlMs,
        flash,
        widgets,
      } as const;
      return { ...display.putScreen(spec), name };
    },
  }),
];
