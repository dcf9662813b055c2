import type { VNode } from 'preact';
import { Dots } from '../parts/pictures.js';
import { addWidget, draft } from './draft.js';
import type { Size } from './geometry.js';
import { KINDS, newWidget } from './kinds.js';

/** A button for each kind of widget. */
export function Palette({ size }: { size: Size }): VNode {
  const { design, marked } = draft.value;
  return (
    <div id="palette" role="group" aria-label="Add a widget">
      <span class="hint">{marked ? 'Add here' : 'Add'}</span>
      {Object.values(KINDS).map(({ title, dots, sample: { type }, height }) => (
        <button
          key={type}
          type="button"
          aria-label={`Add ${title}`}
          disabled={height > size.rows}
          title={height > size.rows ? `It needs ${height} rows` : undefined}
          onClick={() => {
            addWidget(newWidget(type, design.widgets, size, marked));
          }}
        >
          <Dots rows={dots} />
          {title}
        </button>
      ))}
    </div>
  );
}
