import { LIMITS } from '../api/limits.js';
import { hasTemplate, MAX_TEMPLATE_LENGTH, type LiveSource, type TemplateWidget } from '../screens/live.js';
import type { ScreenContent } from '../screens/screen-content.js';
import type { Widget } from '../screens/widgets/schema.js';
import { MAX_TEXT_LENGTH } from '../text/clean.js';
import { MISSING, Template, TemplateError, withinTimeLimit, type Scope } from './template.js';

/** What a condition may print and still be false. Sensors and MQTT say "off" and 0 as often as false. */
const FALSE = [MISSING, '', 'false', '0', 'off', 'no'];
/** As many as the widest display has columns. */
const HISTORY = 40;

export interface Rendered {
  widgets: Widget[];
  dormant: boolean;
}

/** The template at this path is no good. */
export class BadTemplate extends TemplateError {
  constructor(
    readonly path: (string | number)[],
    message: string,
  ) {
    super(message);
  }

  /** A screen's own `template` becomes its only widget. */
  pathIn(content: ScreenContent): (string | number)[] {
    return content.template !== undefined && this.path[0] === 'widgets' ? ['template'] : this.path;
  }
}

function compile(path: (string | number)[], source: string): Template {
  try {
    return new Template(source);
  } catch (error) {
    throw error instanceof TemplateError ? new BadTemplate(path, error.message) : error;
  }
}

function compileCondition(when: string): Template {
  if (when.includes('{')) return compile(['when'], when);
  // Liquid would take such a condition, and it would never be true.
  if (/^\s*[<>=!]|([<>=]|(^|\s)(and|or|not|contains))\s*$/.test(when)) {
    throw new BadTemplate(['when'], 'this is not a whole condition. Write one such as `boiler.temp > 60`.');
  }
  return compile(['when'], `{{ ${when} }}`);
}

/** The parsed templates of one screen, and the history of its sparklines. */
export class LiveScreen {
  /** All that its templates read. */
  readonly paths: string[][];
  /** Why its templates last failed. */
  error: TemplateError | undefined;
  private readonly when: Template | undefined;
  private readonly templates: (Template | undefined)[];
  private histories = new Map<string, number[]>();

  /** Throws `BadTemplate`. */
  constructor(private readonly source: LiveSource) {
    const { widgets, when } = source;
    if (
      widgets.reduce((sum, widget) => sum + (hasTemplate(widget) ? widget.template.length : 0), 0) >
      MAX_TEMPLATE_LENGTH
    ) {
      throw new BadTemplate(
        ['widgets'],
        `the templates of a screen hold at most ${MAX_TEMPLATE_LENGTH} characters. Split it in two.`,
      );
    }
    this.when = when === undefined ? undefined : compileCondition(when);
    this.templates = widgets.map((widget, index) =>
      hasTemplate(widget) ? compile(['widgets', index, 'template'], widget.template) : undefined,
    );
    this.paths = [this.when, ...this.templates].flatMap((template) => template?.paths ?? []);
  }

  get hasHistory(): boolean {
    return this.histories.size > 0;
  }

  /** A screen that is put again keeps the history of each sparkline whose template is the same. */
  continueFrom(previous: LiveScreen): void {
    this.histories = new Map(
      [...previous.histories].filter(([key]) =>
        this.source.widgets.some((one) => hasTemplate(one) && one.template === key),
      ),
    );
  }

  /** A sparkline takes a sample only if `isNew` holds for one of the paths that it reads. */
  render(scope: Scope, isNew: (path: string[]) => boolean): Rendered {
    let texts: (string | undefined)[];
    try {
      texts = withinTimeLimit(() =>
        [this.when, ...this.templates].map((template) => template?.render(scope)),
      );
      this.error = undefined;
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      this.error = error;
      texts = [this.when && MISSING];
    }
    const [condition, ...filled] = texts;
    const sampled = new Set<string>();
    let room: number = LIMITS.textPerScreen;
    const widgets = this.source.widgets.map((widget, index) => {
      if (!hasTemplate(widget)) return widget;
      const text = (filled[index] ?? MISSING).slice(0, Math.min(room, MAX_TEXT_LENGTH));
      room -= text.length;
      const takesSample =
        !sampled.has(widget.template) && (this.templates[index]?.paths.some(isNew) ?? false);
      if (widget.type === 'sparkline') sampled.add(widget.template);
      return this.fill(widget, text, takesSample);
    });
    return { widgets, dormant: condition !== undefined && FALSE.includes(condition.trim().toLowerCase()) };
  }

  private fill({ template, ...widget }: TemplateWidget, text: string, takesSample: boolean): Widget {
    // Without `restart`, every new reading would send a marquee back to its start.
    if (widget.type === 'text') return { restart: false, ...widget, text };
    if (widget.type === 'big') return { ...widget, text: text.trim().slice(0, HISTORY) };
    const numbers = text
      .split(/[\s,;]+/)
      .map(Number.parseFloat)
      .filter(Number.isFinite);
    const [number] = numbers;
    if (number === undefined) {
      const { row, col, width, height = 1 } = widget;
      const isUpright = widget.type === 'bar' && (widget.direction === 'up' || widget.direction === 'down');
      return {
        type: 'text',
        row,
        col,
        width: width ?? (isUpright ? 1 : undefined),
        height,
        text: MISSING,
        overflow: 'clip',
      };
    }
    if (widget.type === 'bar') return { ...widget, value: number };
    if (numbers.length > 1) return { ...widget, values: numbers.slice(-HISTORY) };
    const history = this.histories.get(template) ?? [];
    const values = takesSample || history.length === 0 ? [...history, number].slice(-HISTORY) : history;
    this.histories.set(template, values);
    return { ...widget, values };
  }
}
