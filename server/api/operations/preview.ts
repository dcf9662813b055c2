import { Type } from '@sinclair/typebox';
import { fields } from '../../../drivers/schema.js';
import { sourceWidgetSchema } from '../../screens/live.js';
import { linesOf, place, render } from '../../screens/render.js';
import { contentProblems, widgetsOf, type ScreenContent } from '../../screens/screen-content.js';
import type { Surface } from '../../screens/widgets/box.js';
import { frameSvg } from '../../screens/svg.js';
import { duration } from '../../validation/common-schemas.js';
import { BadTemplate, LiveScreen } from '../../values/live-screen.js';
import { screenFields } from '../screen-schemas.js';
import { displayOperation } from './operation.js';
import { refuseOversize } from './screens.js';
import { invalidField } from './validate.js';

const previewSchema = Type.Object(
  {
    lines: Type.Array(Type.String(), { description: 'One full-width string a row.' }),
    svg: Type.String({ description: 'The picture, as `image.svg` would give it with the display on.' }),
    warnings: Type.Array(Type.String(), {
      description: 'Text that is cut off, replaced characters, and a template that was stopped.',
    }),
    leftOut: Type.Boolean({ description: 'Its `when` is false now, so the display would not show it.' }),
    nextChangeMs: Type.Optional(
      Type.Number({ description: 'The time until a marquee, a page or a clock changes the picture.' }),
    ),
    widgets: Type.Array(sourceWidgetSchema, {
      description: 'The content as widgets, as the screen would be stored.',
    }),
  },
  { title: 'Preview' },
);

function compile(content: ScreenContent & { when?: string }, surface: Surface): LiveScreen {
  try {
    return new LiveScreen({ widgets: widgetsOf(content, surface), when: content.when });
  } catch (cause) {
    if (!(cause instanceof BadTemplate)) throw cause;
    throw invalidField({ path: cause.pathIn(content), message: cause.message });
  }
}

/** It needs `read` since a template can print any value, and no other scope since it changes nothing. */
export const previewOperation = displayOperation({
  name: 'preview',
  summary: 'Draw a screen without showing it',
  description:
    "It takes the fields of a named screen, and draws them with the display's size, characters, glyphs and " +
    'values. Nothing is changed. A sparkline that keeps its own history has only the present reading.',
  methods: ['POST'],
  path: '/preview',
  scopes: ['read'],
  input: fields({
    ...screenFields,
    afterMs: Type.Optional(duration('Draw marquees and pages as they are this long after it appears.', 0)),
  }),
  example: {
    widgets: [
      { type: 'text', row: 0, template: 'CPU {{ system.cpuPercent | round }}%' },
      { type: 'bar', row: 1, value: 0.42 },
    ],
  },
  result: previewSchema,
  run(display, input, { hub }) {
    const { surface, glyphs, settings, capabilities } = display;
    refuseOversize(input.widgets ?? []);
    const [problem] = contentProblems(input, surface, [...glyphs.keys()]);
    if (problem) throw invalidField(problem);

    const screen = compile(input, surface);
    const scope = hub.feedsOf(display).live.scope.read(screen.paths);
    const { widgets, dormant } = screen.render(scope, () => false);
    const context = { ...surface, nowMs: input.afterMs ?? 0, wallMs: hub.clock.wall() };
    const frame = render(place(widgets, [], 0), context);
    return {
      lines: linesOf(frame),
      svg: frameSvg(frame.cells, {
        charset: surface.charset,
        backlight: input.backlight ?? true,
        power: true,
        color: settings.color,
        oled: capabilities.oled,
        brightness: settings.brightness,
      }),
      warnings: [...(screen.error ? [screen.error.message] : []), ...frame.warnings],
      leftOut: dormant,
      nextChangeMs: frame.nextChangeMs,
      widgets: [...widgetsOf(input, surface)],
    };
  },
});
