import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Screen } from '../../../client/index.js';
import { Action, Needs } from '../parts/action.js';
import { TextField } from '../parts/fields.js';
import { act } from '../state/actions.js';
import { selected, target } from '../state/session.js';
import { useAnswer } from '../state/use-answer.js';
import { draft, editScreen, markKept, openScreen, undo } from './draft.js';
import { ExportDialog, type Format } from './export-dialog.js';
import { preview } from './preview.js';
import { ScreenOptions } from './screen-options.js';
import { WidgetSection } from './widget-section.js';

async function save(): Promise<void> {
  const [display, { design }] = [target.value, draft.value];
  if ((await act('screen', design)) && display === target.value) markKept(design);
}

function OpenMenu({ screens, turnMs }: { screens: Screen[]; turnMs: number | undefined }): VNode {
  return (
    <select
      aria-label="Open a screen"
      value=""
      onChange={({ currentTarget }) => {
        openScreen(
          screens.find(({ name }) => name === currentTarget.value),
          turnMs,
        );
        currentTarget.value = '';
      }}
    >
      <option value="" disabled>
        Open
      </option>
      {screens.map(({ name }) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
}

export function DesignPanel(): VNode {
  const [format, setFormat] = useState<Format>();
  const { screens = [], turnMs } = useAnswer('listScreens', { display: target.value }) ?? {};
  if (!selected.value) return <Needs scopes={['read']} to="preview a screen" />;
  const { design, past, kept } = draft.value;
  const exists = screens.some(({ name }) => name === design.name);
  let blocked: string | undefined;
  if (design.widgets.length === 0) blocked = 'Add a widget first';
  else if (design.name === '') blocked = 'Give it a name first';
  else if (preview.value.mistake?.isRefused) blocked = 'It has a mistake';
  const state = exists && (design === kept ? 'Saved' : `Replaces ${design.name}`);

  return (
    <div
      class="design"
      onKeyDown={({ key, ctrlKey, metaKey, currentTarget }) => {
        if (key === 'Enter' && (ctrlKey || metaKey))
          currentTarget.querySelector<HTMLElement>('.primary')?.click();
      }}
    >
      <Needs scopes={['write']} to="save a screen; you can still design one and copy it" />
      <div class="fields">
        <TextField
          label="Screen name"
          value={design.name}
          onChange={(name = '') => {
            editScreen({ name: name.trim() });
          }}
        />
        <OpenMenu screens={screens.filter(({ kind }) => kind === 'screen')} turnMs={turnMs} />
        <button
          type="button"
          onClick={() => {
            openScreen();
          }}
        >
          New
        </button>
        <button type="button" disabled={past.length === 0} onClick={undo}>
          Undo
        </button>
      </div>
      <WidgetSection key={target.value} />
      <ScreenOptions turnMs={turnMs} />
      <footer class="row">
        <Action look="primary" blocked={blocked} onClick={save}>
          Save
        </Action>
        <span id="design-state" class="hint" role="status">
          {blocked ?? state}
        </span>
        {(['YAML', 'curl'] as const).map((one) => (
          <Action
            key={one}
            needs={[]}
            blocked={blocked}
            label={`Copy as ${one}`}
            onClick={() => {
              setFormat(one);
            }}
          >
            {one}
          </Action>
        ))}
      </footer>
      {format && (
        <ExportDialog
          format={format}
          onClose={() => {
            setFormat(undefined);
          }}
        />
      )}
    </div>
  );
}
