import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../../drivers/schema.js';
import type { Display } from '../../display/display.js';
import type { Hub } from '../../hub/hub.js';
import { hasTemplate, sourceWidgetSchema, withTextAsString, type SourceWidget } from '../../screens/live.js';
import { contentProblems, widgetsOf } from '../../screens/screen-content.js';
import { BLANK_MAIN, MAIN, type Screen, type ScreenSpec } from '../../screens/stack.js';
import { inOrderOfShowing, whyOf, whySchema } from '../../screens/why.js';
import type { Widget } from '../../screens/widgets/schema.js';
import { duration, nameSchema } from '../../validation/common-schemas.js';
import { BadTemplate } from '../../values/live-screen.js';
import { ifReader, mayRead, type Caller } from '../access.js';
import { displaySchema } from '../display-schemas.js';
import { LIMITS } from '../limits.js';
import { limitReached, notFound, Problem } from '../problem.js';
import { screenFields } from '../screen-schemas.js';
import { displayOperation, noInput, writeOperation } from './operation.js';
import { invalidField } from './validate.js';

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
    when: Type.Optional(Type.String()),
    widgets: Type.Array(sourceWidgetSchema),
    visible: Type.Boolean(),
    rank: Type.Integer({ description: 'Its place in the order of showing, from 0.' }),
    why: whySchema,
    deletable: Type.Boolean({ description: 'False if the config, a prompt or a connected client owns it.' }),
    error: Type.Optional(Type.String({ description: 'Why its templates cannot be drawn.' })),
  },
  { title: 'Screen' },
);

function describe(
  display: Display,
  screen: Screen,
  hub: Hub,
  ranked: Screen[] = inOrderOfShowing(display.screens),
): Static<typeof screenSchema> {
  const { name, kind, priority, ttlMs, ttlWhileVisible, backlight, live } = screen.spec;
  const durationMs = display.screens.durationOf(screen.spec);
  return {
    ...{ name, kind, priority, durationMs, ttlMs, ttlWhileVisible, backlight },
    when: live?.when,
    widgets: [...(live ?? screen.spec).widgets],
    visible: screen === display.showing.screen,
    rank: ranked.indexOf(screen),
    why: whyOf(screen, display.screens),
    deletable: !screen.spec.transient || hub.feedsOf(display).alerts.canDismiss(name),
    error: hub.feedsOf(display).live.errorOf(screen.spec),
  };
}

function find({ screens }: Display, name: string, caller: Caller): Screen {
  const screen = screens.get(name);
  if (screen) return screen;
  const known = screens.all().map(({ spec }) => spec.name);
  throw notFound('screen', name, ifReader(caller, known));
}

export function countOf(display: Display, kind: ScreenSpec['kind']): number {
  return display.screens
    .all()
    .filter(({ spec }) => spec.kind === kind && spec.name !== MAIN && !spec.transient).length;
}

function textLength(widgets: readonly SourceWidget[]): number {
  return widgets
    .map(withTextAsString)
    .reduce((sum, widget) => sum + ('text' in widget ? widget.text.length : 0), 0);
}

/** Single writes can split `main` into more than the limits allow, and it can still be put back. */
export function refuseOversize(widgets: readonly SourceWidget[], replaced: readonly Widget[] = []): void {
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
    description: 'Its content is one of `text`, `lines`, `template` and `widgets`.',
    methods: ['PUT'],
    path: '/screens/{name}',
    input: fields({
      name: nameSchema('weather'),
      ...screenFields,
      kind: Type.Optional({ ...screenSchema.properties.kind, description: READ_ONLY }),
      visible: Type.Optional(Type.Boolean({ description: READ_ONLY })),
      rank: Type.Optional(Type.Integer({ description: READ_ONLY })),
      why: Type.Optional(Type.Object({}, { description: READ_ONLY })),
      deletable: Type.Optional(Type.Boolean({ description: READ_ONLY })),
      error: Type.Optional(Type.String({ description: READ_ONLY })),
    }),
    example: {
      ttlMs: 60_000,
      widgets: [
        { type: 'text', row: 0, text: 'CPU 42%' },
        { type: 'bar', row: 1, value: 0.42 },
      ],
    },
    run(display, input, { caller, hub }) {
      const { kind, visible, rank, why, deletable, error, ...written } = input;
      const { text, lines, template, widgets: given, align, overflow, when, ...spec } = written;
      const { screens, surface, glyphs } = display;
      const replaced = screens.get(spec.name)?.spec;
      if (replaced?.transient)
        throw new Problem(
          'forbidden',
          'The config declares this screen. Choose another name, or change the config.',
        );
      if ((text ?? lines ?? template ?? given) === undefined)
        throw invalidField({
          path: ['widgets'],
          message: 'is missing. Send it, or else text, lines or template.',
        });
      refuseOversize(given ?? [], replaced?.widgets);
      const [problem] = contentProblems(input, surface, ifReader(caller, glyphs.keys()) ?? []);
      if (problem) throw invalidField(problem);
      if (!replaced && countOf(display, 'screen') >= LIMITS.screens) {
        throw limitReached(LIMITS.screens, 'screens', 'Delete one, or give screens a ttlMs.');
      }
      const widgets = widgetsOf(input, surface);
      try {
        const receipt = hub.feedsOf(display).live.put({ ...BLANK_MAIN, ...spec }, { widgets, when });
        // Warnings about what a template has made would quote the values.
        return mayRead(caller) || !widgets.some(hasTemplate) ? receipt : { ...receipt, warnings: [] };
      } catch (cause) {
        throw cause instanceof BadTemplate
          ? invalidField({ path: cause.pathIn(input), message: cause.message })
          : cause;
      }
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
      lasting: Type.Optional(Type.Boolean({ description: 'It will be on hold after a restart.' })),
      turnMs: Type.Optional(
        Type.Integer({ description: 'The turn of screens that set none, if one is set.' }),
      ),
      hints: displaySchema.properties.hints,
    }),
    run(display, _input, { hub }) {
      const { screens, hints } = display;
      const ranked = inOrderOfShowing(screens);
      const described = screens.all().map((screen) => describe(display, screen, hub, ranked));
      const { turnMs, holdsAfterRestart } = screens.rotation;
      return {
        screens: described,
        held: screens.held,
        lasting: holdsAfterRestart || undefined,
        turnMs,
        hints,
      };
    },
  }),
  displayOperation({
    name: 'getScreen',
    summary: 'Get a screen',
    methods: ['GET'],
    path: '/screens/{name}',
    scopes: ['read'],
    input: anyScreen,
    result: screenSchema,
    run: (display, { name }, { caller, hub }) => describe(display, find(display, name, caller), hub),
  }),
  writeOperation({
    name: 'deleteScreen',
    summary: 'Remove a screen, or dismiss a notification or an alert',
    methods: ['DELETE'],
    path: '/screens/{name}',
    input: anyScreen,
    run(display, { name }, { caller, hub }) {
      if (name === MAIN) return display.putScreen(BLANK_MAIN);
      if (hub.feedsOf(display).alerts.dismiss(name)) return display.receipt();
      if (find(display, name, caller).spec.transient) {
        throw new Problem(
          'forbidden',
          'The config, a prompt, an alert or a connected client owns this screen. It goes when they do.',
        );
      }
      return display.removeScreen(name);
    },
  }),
  writeOperation({
    name: 'rotate',
    summary: 'Step through the screens that take turns, hold one, or set the length of a turn',
    methods: ['POST'],
    path: '/rotation',
    input: fields({
      step: Type.Optional(
        Type.Integer({ minimum: -1, maximum: 1, description: '1 shows the next, -1 the one before.' }),
      ),
      hold: Type.Optional(Type.Boolean({ description: 'Stop the turns until this is false, or a restart.' })),
      lasting: Type.Optional(
        Type.Boolean({ description: 'Keep `hold`, and the screen that is held, across restarts.' }),
      ),
      turnMs: Type.Optional(
        Type.Union([duration('In milliseconds.'), Type.Null()], {
          description: 'The turn of screens that have no `durationMs`. It is saved. Null: as in the config.',
        }),
      ),
    }),
    example: { step: 1 },
    run(display, input) {
      if (input.lasting !== undefined && input.hold === undefined)
        throw invalidField({ path: ['hold'], message: 'is missing, and lasting applies to it. Send both.' });
      return display.rotate(input);
    },
  }),
];
