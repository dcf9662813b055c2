import { emptied, fillingProblem, hasTemplate, withTextAsString, type SourceWidget } from './live.js';
import { mainFromText } from './main-screen.js';
import type { Surface } from './render.js';
import { boxOf } from './widgets/box.js';
import { widgetProblem } from './widgets/problems.js';
import type { Align, Overflow, Widget } from './widgets/schema.js';

/** The four ways to fill a screen, in a request or in the config. */
export interface ScreenContent {
  text?: string | number;
  lines?: readonly (string | number)[];
  template?: string;
  widgets?: readonly SourceWidget[];
  align?: Align;
  overflow?: Overflow;
}

export interface ContentProblem {
  path: (string | number)[];
  message: string;
}

export function stringsOf<Given extends Pick<ScreenContent, 'text' | 'lines'>>({
  text,
  lines,
  ...rest
}: Given): Omit<Given, 'text' | 'lines'> & { text?: string; lines?: string[] } {
  return {
    ...rest,
    ...(text !== undefined && { text: String(text) }),
    ...(lines && { lines: lines.map(String) }),
  };
}

/** What the schema cannot say. A cure may name `ownIcons`. */
export function contentProblems(
  content: ScreenContent,
  surface: Surface,
  ownIcons?: readonly string[],
): ContentProblem[] {
  const [, extra] = (['text', 'lines', 'template', 'widgets'] as const).filter((key) => key in content);
  if (extra)
    return [
      {
        path: [extra],
        message: 'a screen has only one of text, lines, template and widgets. Remove the others.',
      },
    ];
  const misplaced = (['align', 'overflow'] as const).filter((key) => content.widgets && key in content);
  return [
    ...misplaced.map((key) => ({
      path: [key],
      message: 'applies to text and lines. Set it on each widget instead.',
    })),
    ...(content.widgets ?? []).flatMap((widget, index) => {
      const message =
        fillingProblem(widget) ?? widgetProblem(emptied(withTextAsString(widget)), surface, ownIcons);
      return message ? { path: ['widgets', index], message } : [];
    }),
  ];
}

/** A template of several lines has one a row, so that a long value does not push the next row away. */
export function widgetsOf(content: ScreenContent, surface: Surface): readonly SourceWidget[] {
  const { widgets, template, align } = content;
  if (widgets) return widgets.map(withTextAsString);
  if (template === undefined) return mainFromText(stringsOf(content), surface);
  const { overflow = template.trimEnd().includes('\n') ? 'clip' : 'wrap' } = content;
  return [{ type: 'text', template, overflow, ...(align && { align }) }];
}

/** Runs an edit of rows that knows nothing of templates. To it, a template is a widget that fills its box. */
export function editAroundTemplates(
  widgets: readonly SourceWidget[],
  surface: Surface,
  edit: (widgets: readonly Widget[]) => readonly Widget[],
): readonly SourceWidget[] {
  const originals = new Map<Widget, SourceWidget>();
  const plain = widgets.map((widget) => {
    if (!hasTemplate(widget)) return widget;
    const standIn: Widget = { type: 'bar', value: 0, ...boxOf(emptied(widget), surface) };
    originals.set(standIn, widget);
    return standIn;
  });
  return edit(plain).map((widget) => originals.get(widget) ?? widget);
}
