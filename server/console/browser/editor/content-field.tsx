import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Widget } from '../../../client/index.js';
import { TextArea } from '../parts/fields.js';
import { Segments } from '../parts/segments.js';
import { tagFor, type Reading } from '../value-paths.js';
import { editWidget } from './draft.js';
import { IconPicker } from './icon-picker.js';
import { ValuePicker } from './value-picker.js';

type Fillable = Exclude<Widget, { type: 'clock' | 'icon' }>;

const LABELS = { text: 'Text', big: 'Text', bar: 'Value', sparkline: 'Values' };

function contentOf(widget: Fillable): string {
  if (widget.template !== undefined) return widget.template;
  if (widget.type === 'bar') return String(widget.value);
  return widget.type === 'sparkline' ? (widget.values ?? []).join(', ') : (widget.text ?? '');
}

/** A widget has either its own content or a template, never both. */
function fieldsFor({ type }: Fillable, content: string, isTemplate: boolean): Record<string, unknown> {
  const numbers = content
    .split(/[\s,;]+/)
    .map(Number.parseFloat)
    .filter(Number.isFinite);
  const [field, value] =
    type === 'bar'
      ? ['value', numbers[0] ?? 0]
      : type === 'sparkline'
        ? ['values', numbers]
        : ['text', content];
  return { [field]: isTemplate ? undefined : value, template: isTemplate ? content : undefined };
}

/** What a widget shows, with the means to put live values and icons into it. */
export function ContentField({ widget }: { widget: Fillable }): VNode {
  const box = useRef<HTMLTextAreaElement>(null);
  const [picker, setPicker] = useState<'value' | 'icon'>();
  useLayoutEffect(
    () => box.current?.setSelectionRange(box.current.value.length, box.current.value.length),
    [],
  );
  const content = contentOf(widget);
  const isTemplate = widget.template !== undefined;
  const isText = widget.type === 'text' || widget.type === 'big';
  const set = (next: string, asTemplate = isTemplate): void => {
    editWidget(fieldsFor(widget, next, asTemplate));
  };

  /** In place of the selection, which a field keeps while it does not have the focus. */
  const insert = (piece: string, asTemplate = isTemplate): void => {
    const { current } = box;
    if (!current) return;
    if (!isText) current.select();
    current.setRangeText(piece, current.selectionStart, current.selectionEnd, 'end');
    set(current.value, asTemplate);
    setPicker(undefined);
    current.focus();
  };
  const pickValue = (reading: Reading): void => {
    insert(isText ? tagFor(reading) : `{{ ${reading.path} }}`, true);
  };
  const toggle = (name: 'value' | 'icon', title: string): VNode => (
    <button
      type="button"
      aria-expanded={picker === name}
      onClick={() => {
        setPicker(picker === name ? undefined : name);
      }}
    >
      {title}
    </button>
  );

  return (
    <>
      <TextArea
        label={isTemplate ? 'Template' : LABELS[widget.type]}
        rows={isText ? 2 : 1}
        value={content}
        boxRef={box}
        // Braces that are typed are meant as a template, unless the text has been told to keep them.
        onChange={(next) => {
          set(next, isTemplate || (next.includes('{{') && !content.includes('{{')));
        }}
      />
      <div class="row small">
        {toggle('value', 'Insert a value')}
        {widget.type === 'text' && toggle('icon', 'Insert an icon')}

        <Segments
          label="Content"
          choices={{ Fixed: false, Live: true }}
          value={isTemplate}
          onChange={(live) => {
            set(content, live);
          }}
        />
      </div>
      {picker === 'value' && <ValuePicker numbers={!isText} onPick={pickValue} />}
      {picker === 'icon' && (
        <IconPicker
          forText
          onPick={({ char = '' }) => {
            insert(char);
          }}
        />
      )}
      {widget.type === 'sparkline' && isTemplate && (
        <p class="hint">Once saved, it adds each new reading. The preview has only the present one.</p>
      )}
    </>
  );
}
