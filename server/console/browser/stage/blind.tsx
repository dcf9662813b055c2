import type { VNode } from 'preact';
import { TextField } from '../parts/fields.js';
import { replaceRoute } from '../state/route.js';
import { access, lacking, target } from '../state/session.js';

/** In place of the display, for a token that cannot list any. */
export function Blind(): VNode {
  const reason = lacking(['read']);
  return (
    <section id="blind" class="card">
      <h2>No display to show</h2>
      <p id="blind-cause" class="hint">
        {reason ? `${reason}, so it cannot see any.` : 'The daemon has listed none that this page may use.'}
      </p>
      <TextField
        label="Id of the display to write to"
        value={target.value}
        suggestions={access.value?.displays}
        onChange={(id = '') => {
          replaceRoute({ display: id.trim() });
        }}
      />
    </section>
  );
}
