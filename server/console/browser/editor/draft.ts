// The screen that is being designed. Each display has its own, which lasts until the page is left.
import { computed, signal } from '@preact/signals';
import type { Screen, Widget } from '../../../client/index.js';
import { target } from '../state/session.js';
import { designOf, USUAL, type Design } from './design.js';
import type { Box } from './geometry.js';

const MAX_UNDO = 100;

interface Draft {
  design: Design;
  /** The index of the widget whose fields are shown. */
  chosen?: number | undefined;
  /** Empty cells that were marked for the next widget. */
  marked?: Box | undefined;
  past: readonly Pick<Draft, 'design' | 'chosen'>[];
  /** Edits in a row of the same thing, such as the letters of a word, are one step to undo. */
  editing?: string | undefined;
  /** As it was opened or last saved. */
  kept: Design;
}

const NEW: Design = { name: USUAL.name, widgets: [] };
const drafts = signal<ReadonlyMap<string, Draft>>(new Map());

export const draft = computed(
  (): Draft => drafts.value.get(target.value) ?? { design: NEW, past: [], kept: NEW },
);

function update(patch: Partial<Draft>): void {
  drafts.value = new Map(drafts.value).set(target.value, { ...draft.value, ...patch });
}

function commit(next: Design, editing?: string, more: Partial<Draft> = {}): void {
  const { design, chosen, past, editing: before } = draft.value;
  const goesOn = editing !== undefined && editing === before;
  update({
    design: next,
    past: goesOn ? past : [...past, { design, chosen }].slice(-MAX_UNDO),
    editing,
    marked: undefined,
    ...more,
  });
}

export function hasUnsavedWork(): boolean {
  return [...drafts.value.values()].some(({ design, kept }) => design !== kept && design.widgets.length > 0);
}

export function markKept(design: Design): void {
  update({ kept: design });
}

export function undo(): void {
  const { past } = draft.value;
  update({ ...past.at(-1), past: past.slice(0, -1), editing: undefined });
}

export function choose(chosen: number | undefined, marked?: Box): void {
  update({ chosen, marked, editing: undefined });
}

/** Without a screen, it starts a new one. It can be undone, so no work is lost. */
export function openScreen(screen?: Screen, turnMs?: number): void {
  const design = screen ? designOf(screen, turnMs) : NEW;
  commit(design, undefined, { chosen: design.widgets.length > 0 ? 0 : undefined, kept: design });
}

export function editScreen(patch: Partial<Design>): void {
  commit({ ...draft.value.design, ...patch }, Object.keys(patch).join());
}

export function replaceWidget(index: number, widget: Widget, editing?: string): void {
  const { design } = draft.value;
  if (JSON.stringify(widget) === JSON.stringify(design.widgets[index])) return;
  commit({ ...design, widgets: design.widgets.with(index, widget) }, editing);
}

/** Sets fields of the chosen widget. The daemon checks them, and the preview shows what it says. */
export function editWidget(patch: Record<string, unknown>): void {
  const { design, chosen } = draft.value;
  const widget = chosen === undefined ? undefined : design.widgets[chosen];
  if (widget && chosen !== undefined)
    replaceWidget(chosen, { ...widget, ...patch }, Object.keys(patch).join());
}

export function addWidget(widget: Widget): void {
  const { design } = draft.value;
  commit({ ...design, widgets: [...design.widgets, widget] }, undefined, { chosen: design.widgets.length });
}

export function removeWidget(index: number): void {
  const { design } = draft.value;
  const widgets = design.widgets.toSpliced(index, 1);
  commit({ ...design, widgets }, undefined, {
    chosen: widgets.length > 0 ? Math.max(index - 1, 0) : undefined,
  });
}

/** Later widgets cover earlier ones. */
export function bringToFront(index: number): void {
  const { design } = draft.value;
  const widgets = [...design.widgets.toSpliced(index, 1), ...design.widgets.slice(index, index + 1)];
  commit({ ...design, widgets }, undefined, { chosen: widgets.length - 1 });
}
