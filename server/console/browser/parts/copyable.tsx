import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';

const COPIED_MS = 1500;

interface Props {
  id: string;
  text: string;
  /** What it is, for those who hear the page. */
  what: string;
}

export function Copyable({ id, text, what }: Props): VNode {
  const shown = useRef<HTMLPreElement>(null);
  const [verb, setVerb] = useState('Copy');

  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setVerb('Copied');
    } catch {
      // Browsers keep the clipboard from plain HTTP on a network. There, only the older way can work.
      if (shown.current) getSelection()?.selectAllChildren(shown.current);
      // eslint-disable-next-line @typescript-eslint/no-deprecated
      setVerb(document.execCommand('copy') ? 'Copied' : 'Selected');
    }
    setTimeout(setVerb, COPIED_MS, 'Copy');
  };

  return (
    <div class="copyable">
      <pre id={id} ref={shown} tabIndex={0}>
        {text}
      </pre>
      <button type="button" aria-label={`${verb} ${what}`} onClick={() => void copy()}>
        {verb}
      </button>
    </div>
  );
}
