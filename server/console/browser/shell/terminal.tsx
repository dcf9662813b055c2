import type { VNode } from 'preact';

import type { Receipt } from '../../../client/index.js';
import { explain } from '../format.js';
import { Copyable } from '../parts/copyable.js';
import { curlFor, lastAction } from '../state/actions.js';

function describe(outcome: unknown): { tone: string; text: string } {
  if (outcome === undefined)
    return { tone: 'ok', text: 'Whatever you do on this page shows here as a command.' };
  if (outcome instanceof Error) return { tone: 'error', text: explain(outcome) };
  const { status, visible, warnings = [] } = outcome as Partial<Receipt>;
  const notes = [
    ...(status === 'offline' ? ['The display is offline, and catches up when it returns.'] : []),
    ...(visible === false ? ['It is not showing now; the Screens tab says what is.'] : []),
    ...warnings,
  ];
  return { tone: notes.length > 0 ? 'warning' : 'ok', text: ['Accepted.', ...notes].join(' ') };
}

/** The `curl` line of the last action, and what came of it. */
export function Terminal(): VNode {
  const { curl = curlFor('text', { text: 'Hello, world' }), outcome } = lastAction.value ?? {};
  const { tone, text } = describe(outcome);

  return (
    <section class="terminal" aria-label="The last action">
      <Copyable id="curl" text={curl} what="the command" />
      <p id="outcome" class="outcome" role="status" data-tone={tone}>
        {text}
      </p>
      {/* On a phone the line above may be out of sight. A new key shows this anew for each action. */}
      {tone !== 'ok' && (
        <p key={outcome} class="toast" data-tone={tone} aria-hidden="true">
          {text}
        </p>
      )}
    </section>
  );
}
