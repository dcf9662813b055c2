import { Type } from '@sinclair/typebox';
import { fields } from '../../../drivers/schema.js';
import { positionProblem } from '../../display/capabilities.js';
import type { Display } from '../../display/display.js';
import { orNumber } from '../../screens/live.js';
import { mainFromText, replaceRow, writeAt } from '../../screens/main-screen.js';
import { editAroundTemplates, stringsOf, type ScreenContent } from '../../screens/screen-content.js';
import { BLANK_MAIN, MAIN, type ScreenSpec } from '../../screens/stack.js';
import { alignSchema, overflowSchema, type Widget } from '../../screens/widgets/schema.js';
import { position } from '../../validation/common-schemas.js';
import { mayRead } from '../access.js';
import type { Receipt } from '../display-schemas.js';
import { LIMITS } from '../limits.js';
import { noInput, refuse, writeOperation, type Call } from './operation.js';

const text = orNumber(
  Type.String({ maxLength: LIMITS.bodyBytes, description: 'Any language. It is never markup.' }),
);
const layout = { align: Type.Optional(alignSchema), overflow: Type.Optional(overflowSchema) };

/** The fields that fill a whole screen with text. */
export const textFields = {
  text: Type.Optional(text),
  lines: Type.Optional(
    Type.Array(text, { maxItems: 100, description: 'One string a row, in place of `text`.' }),
  ),
  ...layout,
};

/** What `textFields` has been given, with numbers as text. */
export function textContent(
  input: Omit<ScreenContent, 'template' | 'widgets'>,
): Parameters<typeof mainFromText>[0] {
  if ((input.text === undefined) === (input.lines === undefined)) {
    refuse('Send either text or lines, such as {"text": "Hello"} or {"lines": ["One", "Two"]}.');
  }
  return stringsOf(input);
}

function main(display: Display): ScreenSpec {
  return display.screens.get(MAIN)?.spec ?? BLANK_MAIN;
}

function putMain(display: Display, widgets: readonly Widget[]): Receipt {
  const { priority, durationMs } = main(display);
  return display.putScreen({ name: MAIN, kind: 'screen', priority, durationMs, widgets });
}

/** Warnings quote the text that they are about, so a caller who may not read gets only those of its own. */
function editMain(
  display: Display,
  { caller, hub }: Call,
  edit: (widgets: readonly Widget[]) => readonly Widget[],
): Receipt {
  const { name, kind, priority, durationMs, widgets, live } = main(display);
  const receipt = live
    ? hub
        .feedsOf(display)
        .live.put(
          { name, kind, priority, durationMs },
          { ...live, widgets: editAroundTemplates(live.widgets, display.surface, edit) },
        )
    : putMain(display, edit(widgets));
  if (receipt.warnings.length === 0 || mayRead(caller)) return receipt;
  return { ...receipt, warnings: display.preview(edit([])).warnings };
}

export const textOperations = [
  writeOperation({
    name: 'text',
    summary: 'Replace the main screen',
    description: '`text` wraps at words, and `lines` clips, unless `overflow` says otherwise.',
    methods: ['PUT', 'POST'],
    path: '/text',
    input: fields(textFields),
    example: { text: 'Hello, world', align: 'center' },
    bareText: true,
    run: (display, input) => putMain(display, mainFromText(textContent(input), display.surface)),
  }),
  writeOperation({
    name: 'clear',
    summary: 'Blank the main screen',
    methods: ['DELETE'],
    path: '/text',
    input: noInput,
    run: (display) => putMain(display, []),
  }),
  writeOperation({
    name: 'line',
    summary: 'Replace one row of the main screen',
    methods: ['PUT', 'POST'],
    path: '/lines/{row}',
    input: fields({ row: position('From 0.'), text, ...layout }),
    example: { text: '21.5°C', align: 'right' },
    bareText: true,
    run(display, { row, text, ...style }, call) {
      const { surface } = display;
      refuse(positionProblem({ row }, surface));
      return editMain(display, call, (widgets) =>
        replaceRow(widgets, row, { ...style, text: String(text) }, surface),
      );
    },
  }),
  writeOperation({
    name: 'write',
    summary: 'Write into the main screen, leaving the other cells',
    methods: ['POST'],
    path: '/write',
    input: fields({
      row: Type.Optional(position('From 0. Default 0.')),
      col: Type.Optional(position('From 0. Default 0.')),
      text,
    }),
    example: { row: 1, col: 4, text: 'OK' },
    bareText: true,
    run(display, { row = 0, col = 0, text }, call) {
      const { surface } = display;
      refuse(positionProblem({ row, col }, surface));
      return editMain(display, call, (widgets) =>
        writeAt(widgets, { row, col, text: String(text) }, surface),
      );
    },
  }),
];
