import { Type, type TNumber, type TObject, type TSchema, type TUnion } from '@sinclair/typebox';
import { widgetSchema, type Widget, type WidgetOf } from './widgets/schema.js';

/** For all the templates of one screen together. It bounds the time and memory that parsing takes. */
export const MAX_TEMPLATE_LENGTH = 4096;

/** The field that a widget's `template` stands in for. */
export const FILLED_FIELD = { text: 'text', big: 'text', bar: 'value', sparkline: 'values' } as const;

type Fillable = keyof typeof FILLED_FIELD;

export type TemplateWidget = {
  [Name in Fillable]: Omit<WidgetOf<Name>, (typeof FILLED_FIELD)[Name]> & { template: string };
}[Fillable];

/** A widget as a client or the config gives it. */
export type SourceWidget = Widget | TemplateWidget;

/** What a screen that shows live values is made from. */
export interface LiveSource {
  widgets: readonly SourceWidget[];
  /** A Liquid expression. The screen is left out while it is false. */
  when?: string | undefined;
}

export const templateSchema = Type.String({
  maxLength: MAX_TEMPLATE_LENGTH,
  description: 'Liquid, such as `Out {{ weather.temp | round }}°C`. It is drawn again when a value changes.',
});

export const whenSchema = Type.String({
  minLength: 1,
  maxLength: 500,
  description: 'A condition, such as `boiler.temp > 60`. The screen is left out while it is false.',
});

/** A reading such as 21.5 may be sent without quotes. */
export function orNumber<Text extends TSchema>(text: Text): TUnion<[Text, TNumber]> {
  return Type.Union([text, Type.Number()], { description: text.description });
}

function isFillable(type: unknown): type is Fillable {
  return typeof type === 'string' && Object.hasOwn(FILLED_FIELD, type);
}

function withTemplate(kind: TObject, takesNumbers: boolean): TObject {
  const [type] = kind.properties.type?.enum as string[];
  if (!isFillable(type)) return kind;
  const field = FILLED_FIELD[type];
  const text = takesNumbers && kind.properties.text && orNumber(kind.properties.text);
  const properties = { ...kind.properties, ...(text && { text }), template: templateSchema };
  return { ...kind, properties, required: kind.required?.filter((name) => name !== field) };
}

function sourceSchema(takesNumbers: boolean): TSchema & { static: SourceWidget } {
  const kinds = (widgetSchema.oneOf as TObject[]).map((kind) => withTemplate(kind, takesNumbers));
  return Type.Unsafe<SourceWidget>({ ...widgetSchema, oneOf: kinds });
}

/** As it is stored and given back. */
export const sourceWidgetSchema = sourceSchema(false);
/** As it may be sent. Pass it through `withTextAsString`. */
export const givenWidgetSchema = sourceSchema(true);

export function withTextAsString(widget: SourceWidget): SourceWidget {
  const { text } = widget as { text?: unknown };
  return typeof text === 'number' ? ({ ...widget, text: String(text) } as SourceWidget) : widget;
}

export function hasTemplate(widget: SourceWidget): widget is TemplateWidget {
  return 'template' in widget;
}

/** A widget needs its content or a template, which the schema cannot say. */
export function fillingProblem(widget: SourceWidget): string | undefined {
  if (!isFillable(widget.type)) return undefined;
  const field = FILLED_FIELD[widget.type];
  if (field in widget !== hasTemplate(widget)) return undefined;
  return hasTemplate(widget)
    ? `has both ${field} and template. Remove one.`
    : `${field} is missing. Set it, or template.`;
}

/** The widget with nothing in it, for checking its place and size. */
export function emptied(widget: SourceWidget): Widget {
  if (!hasTemplate(widget)) return widget;
  const { template, ...rest } = widget;
  return {
    ...rest,
    [FILLED_FIELD[widget.type]]: { text: '', big: '', bar: 0, sparkline: [] }[widget.type],
  } as Widget;
}

/** A screen's content before any template has been drawn. Without a template or a condition, that is all of it. */
export function unrendered(source: LiveSource): {
  widgets: readonly Widget[];
  live?: LiveSource;
  dormant?: boolean;
} {
  const widgets = source.widgets.map(emptied);
  if (source.when === undefined && !source.widgets.some(hasTemplate)) return { widgets };
  return { widgets, live: source, dormant: source.when !== undefined };
}
