import type { VNode } from 'preact';
import type { Widget } from '../../../client/index.js';
import { ALIGNS, OVERFLOWS } from '../parts/choices.js';
import { Check, Choice, NumberField, TextField } from '../parts/fields.js';
import { selected } from '../state/session.js';
import { editWidget } from './draft.js';
import { clamp } from './geometry.js';

const DIRECTIONS = { Right: 'right', Left: 'left', Up: 'up', Down: 'down' };
const FORMATS = ['HH:mm', 'HH:mm:ss', 'h:mm A', 'ddd D MMM', 'dddd', 'D MMMM YYYY', 'YYYY-MM-DD'];
const TIME_ZONES = ['UTC', ...Intl.supportedValuesOf('timeZone')];

/** Makes the controls for a widget's fields. An empty control leaves its field out. */
function controlsFor(widget: Widget): {
  number: (field: string, label: string, usual: string, seconds?: boolean) => VNode;
  text: (field: string, label: string, usual: string, suggestions?: string[]) => VNode;
  choice: (field: string, label: string, choices: Record<string, string>) => VNode;
  check: (field: string, label: string, usual?: boolean) => VNode;
} {
  const fields: Record<string, unknown> = widget;
  const set = (field: string) => (value: unknown) => {
    editWidget({ [field]: value });
  };
  return {
    number: (field, label, usual, seconds) => (
      <NumberField
        key={field}
        label={label}
        placeholder={usual}
        seconds={seconds}
        value={fields[field] as number | undefined}
        onChange={set(field)}
      />
    ),
    text: (field, label, usual, suggestions) => (
      <TextField
        key={field}
        label={label}
        placeholder={usual}
        suggestions={suggestions}
        value={fields[field] as string | undefined}
        onChange={set(field)}
      />
    ),
    choice: (field, label, choices) => (
      <Choice key={field} label={label} choices={choices} value={fields[field]} onChange={set(field)} />
    ),
    check: (field, label, usual = false) => (
      <Check
        key={field}
        label={label}
        value={(fields[field] ?? usual) === true}
        onChange={(isOn) => {
          set(field)(isOn === usual ? undefined : isOn);
        }}
      />
    ),
  };
}

/** The clock gives up its box, since one that suits either size does not suit the other. */
function BigSwitch({ clock }: { clock: Extract<Widget, { type: 'clock' }> }): VNode {
  const set = (isBig: boolean): void => {
    const row = clamp(clock.row ?? 0, 0, (selected.value?.rows ?? 2) - (isBig ? 2 : 1));
    editWidget({ big: isBig || undefined, row, width: undefined, height: undefined });
  };
  return <Check label="Big digits" value={clock.big ?? false} onChange={set} />;
}

function optionsOf(widget: Widget): VNode[] {
  const { number, text, choice, check } = controlsFor(widget);
  const align = choice('align', 'Align', ALIGNS);
  switch (widget.type) {
    case 'text': {
      const restart = check('restart', 'New text starts it again', widget.template === undefined);
      const motion = {
        scroll: [
          number('stepMs', 'Step (ms)', '300'),
          number('pauseMs', 'Rest (s)', '1', true),
          check('bounce', 'To and fro'),
          restart,
        ],
        page: [number('pageMs', 'Page (s)', 'auto', true), restart],
        wrap: [],
        clip: [],
      };
      return [
        align,
        choice('overflow', 'Long rows', OVERFLOWS),
        ...motion[widget.overflow ?? 'wrap'],
        check('blink', 'Blink'),
      ];
    }
    case 'bar':
      return [
        number('min', 'Empty at', '0'),
        number('max', 'Full at', '1'),
        choice('direction', 'Grows', DIRECTIONS),
      ];
    case 'sparkline':
      return [number('min', 'Bottom', 'lowest'), number('max', 'Top', 'highest')];
    case 'big':
      return [align];
    case 'clock':
      return [
        text('format', 'Format', 'HH:mm', FORMATS),
        text('timeZone', 'Time zone', 'local', TIME_ZONES),
        text('locale', 'Language', 'en'),
        align,
        <BigSwitch key="big" clock={widget} />,
      ];
    case 'icon':
      return [];
  }
}

/** The fields that only this kind of widget has, and then its box. */
export function WidgetOptions({ widget }: { widget: Widget }): VNode {
  const { number } = controlsFor(widget);
  const options = optionsOf(widget);
  return (
    <>
      {options.length > 0 && <div class="fields">{options}</div>}
      <div class="fields">
        {number('row', 'Row', '0')}
        {number('col', 'Column', '0')}
        {widget.type !== 'icon' && [number('width', 'Width', 'auto'), number('height', 'Height', 'auto')]}
      </div>
    </>
  );
}
