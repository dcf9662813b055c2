import type { Receipt } from '../../client/index.js';
import { part, setText } from './dom.js';
import type { Session } from './session.js';

const COPIED_MS = 1500;

function describe(outcome: Receipt | Error): { tone: string; text: string } {
  if (outcome instanceof DOMException) {
    return { tone: 'error', text: 'The daemon did not answer in time. Check the network, and try again.' };
  }
  if (outcome instanceof Error) return { tone: 'error', text: outcome.message };
  const notes = [
    ...(outcome.status === 'offline' ? ['The display is offline, and catches up when it returns.'] : []),
    ...(outcome.visible ? [] : ['Another screen covers it for now.']),
    ...outcome.warnings,
  ];
  return { tone: notes.length > 0 ? 'warning' : 'ok', text: ['Accepted.', ...notes].join(' ') };
}

/** The `curl` line of the last action, and what came of it. */
export function mountTerminal(session: Session): void {
  const [line, result, copy] = [part('curl'), part('outcome'), part('copy')];
  let hasActed = false;

  session.on('change', () => {
    if (hasActed) return;
    setText(line, session.curl('text', { text: 'Hello, world' }));
    setText(result, 'Whatever you do on this page shows here as a command.');
  });
  session.on('action', ({ curl, outcome }) => {
    hasActed = true;
    const { tone, text } = describe(outcome);
    line.textContent = curl;
    result.textContent = text;
    result.dataset.tone = tone;
    if (tone === 'error') result.scrollIntoView({ block: 'nearest' });
  });

  copy.onclick = async () => {
    try {
      await navigator.clipboard.writeText(line.textContent);
      copy.textContent = 'Copied';
    } catch {
      // Browsers keep the clipboard from plain HTTP on a network, so there the user copies.
      getSelection()?.selectAllChildren(line);
      copy.textContent = 'Selected';
    }
    setTimeout(() => (copy.textContent = 'Copy'), COPIED_MS);
  };
}
