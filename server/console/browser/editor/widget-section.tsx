import type { VNode } from 'preact';
import type { Widget } from '../../../client/index.js';
import { Section } from '../parts/section.js';
import { ContentField } from './content-field.js';
import { bringToFront, choose, draft, editWidget, removeWidget } from './draft.js';
import { IconPicker } from './icon-picker.js';
import { titleOf } from './kinds.js';
import { preview } from './preview.js';
import { WidgetOptions } from './widget-options.js';

function Fields({ widget }: { widget: Widget }): VNode {
  return (
    <div id="widget">
      {widget.type === 'icon' && (
        <IconPicker
          chosen={widget.name}
          onPick={({ name }) => {
            editWidget({ name });
          }}
        />
      )}
      {widget.type !== 'icon' && widget.type !== 'clock' && <ContentField widget={widget} />}
      <WidgetOptions widget={widget} />
    </div>
  );
}

/** The screen's widgets, and the fields of the chosen one. */
export function WidgetSection(): VNode {
  const {
    design: { widgets },
    chosen = -1,
  } = draft.value;
  const widget = widgets[chosen];
  const tools = widget && (
    <span>
      <button
        type="button"
        class="quiet"
        disabled={chosen === widgets.length - 1}
        title="Later widgets cover earlier ones"
        onClick={() => {
          bringToFront(chosen);
        }}
      >
        To front
      </button>
      <button
        type="button"
        class="quiet"
        onClick={() => {
          removeWidget(chosen);
        }}
      >
        Remove
      </button>
    </span>
  );
  return (
    <Section title="Widgets" tools={tools}>
      {widgets.length > 0 && (
        <div class="chips" role="group" aria-label="Widgets">
          {widgets.map((one, index) => (
            <button
              key={index}
              type="button"
              class={preview.value.mistake?.widget === index ? 'wrong' : undefined}
              aria-pressed={index === chosen}
              onClick={() => {
                choose(index);
              }}
            >
              {titleOf(one, index)}
            </button>
          ))}
        </div>
      )}
      {widget ? (
        <Fields key={`${chosen} ${widget.type}`} widget={widget} />
      ) : (
        <p class="empty">
          {widgets.length > 0
            ? 'Choose a widget to edit it, or add another.'
            : 'Add a widget with the buttons under the display, or open a screen.'}
        </p>
      )}
    </Section>
  );
}
