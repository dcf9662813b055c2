import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Glyph } from '../../../client/index.js';
import { Action, Needs } from '../parts/action.js';
import { Form, TextField } from '../parts/fields.js';
import { DOT_COLS, DOT_ROWS, Dots } from '../parts/pictures.js';
import { Section } from '../parts/section.js';
import { act } from '../state/actions.js';
import { target } from '../state/session.js';
import { useAnswer } from '../state/use-answer.js';
import { DotGrid } from './dot-grid.js';

const SHOW_MS = 3000;
const BLANK: Glyph = { name: '', rows: Array<number>(DOT_ROWS).fill(0) };

const glyph = signal<Glyph>({ name: 'flag', char: '⚑', rows: [16, 28, 31, 28, 16, 16, 16, 0] });

function change(patch: Partial<Glyph>): void {
  glyph.value = { ...glyph.value, ...patch };
}

function setDot(row: number, col: number, isOn: boolean): void {
  const bit = 1 << (DOT_COLS - 1 - col);
  change({ rows: glyph.value.rows.map((dots, y) => (y !== row ? dots : isOn ? dots | bit : dots & ~bit)) });
}

/** The rows go as a drawing, such as `..#..`, which reads well in the `curl` line. */
function save(): Promise<unknown> {
  const { name, char, rows } = glyph.value;
  const drawn = rows.map((dots) =>
    dots.toString(2).padStart(DOT_COLS, '0').replaceAll('0', '.').replaceAll('1', '#'),
  );
  return act('glyph', { name, rows: drawn, char });
}

function show({ name, char }: Glyph): Promise<unknown> {
  if (char !== undefined) return act('notify', { text: char, ttlMs: SHOW_MS });
  return act('screen', { name: 'glyph', priority: 80, ttlMs: SHOW_MS, widgets: [{ type: 'icon', name }] });
}

function GlyphRow({ saved }: { saved: Glyph }): VNode {
  const { name, char = '', rows } = saved;
  return (
    <li class="row">
      <span class="cell">
        <Dots rows={rows} />
      </span>
      <span class="name" title={name}>{`${name} ${char}`}</span>
      <Action look="quiet" label={`Show ${name}`} onClick={() => show(saved)}>
        Show
      </Action>
      <Action look="quiet" label={`Edit ${name}`} needs={[]} onClick={() => (glyph.value = saved)}>
        Edit
      </Action>
      <Action look="quiet" label={`Delete ${name}`} onClick={() => act('deleteGlyph', { name })}>
        Delete
      </Action>
    </li>
  );
}

export function GlyphsPanel(): VNode {
  const { name, char, rows } = glyph.value;
  const saved = useAnswer('listGlyphs', { display: target.value })?.glyphs ?? [];
  return (
    <>
      <Needs scopes={['write']} to="save glyphs" />
      <Section title="Draw a glyph">
        <Form class="glyph-editor" onSubmit={save}>
          <DotGrid rows={rows} setDot={setDot} />
          <p class="hint">
            An icon widget shows it by its name, and any text by the character that it stands for.
          </p>
          <TextField
            label="Name"
            required
            value={name}
            onChange={(name = '') => {
              change({ name: name.trim() });
            }}
          />
          <TextField
            label="Stands for"
            placeholder="A character"
            value={char}
            onChange={(char) => {
              change({ char: char?.trim() || undefined });
            }}
          />
          <div class="row">
            <Action look="primary">Save</Action>
            <button type="button" onClick={() => (glyph.value = BLANK)}>
              New
            </button>
          </div>
        </Form>
      </Section>
      {saved.length > 0 && (
        <Section title="Saved glyphs">
          <ul id="glyphs" class="list">
            {saved.map((one) => (
              <GlyphRow key={one.name} saved={one} />
            ))}
          </ul>
        </Section>
      )}
    </>
  );
}
