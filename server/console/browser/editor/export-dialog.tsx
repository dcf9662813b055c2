import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Copyable } from '../parts/copyable.js';
import { Section } from '../parts/section.js';
import { curlFor } from '../state/actions.js';
import { target } from '../state/session.js';
import { useAnswer } from '../state/use-answer.js';
import { draft } from './draft.js';
import { yamlOf } from './yaml.js';

export type Format = 'YAML' | 'curl';

const HINTS = {
  YAML: 'Paste it below the other settings of the display. If the display already has one of these sections, add to that.',
  curl: 'Run it in a shell, or from a script, to put the screen on the display.',
};

export function ExportDialog({ format, onClose }: { format: Format; onClose: () => void }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const { design } = draft.value;
  const glyphs = useAnswer('listGlyphs', { display: target.value })?.glyphs;
  const text = format === 'curl' ? curlFor('screen', design) : glyphs && yamlOf(target.value, design, glyphs);
  const close = (
    <button type="button" class="quiet" onClick={() => dialog.current?.close()}>
      Close
    </button>
  );
  return (
    <dialog
      ref={dialog}
      class={`card ${format.toLowerCase()}`}
      aria-label={`The screen as ${format}`}
      onClose={onClose}
    >
      <Section title={`The screen as ${format}`} tools={close}>
        <p class="hint">{HINTS[format]}</p>
        {text && <Copyable id="export" text={text} what={`the ${format}`} />}
      </Section>
    </dialog>
  );
}
