import type { VNode } from 'preact';
import type { Fault } from '../../../client/index.js';

/** The daemon's messages put what to type between backticks. */
export function Prose({ text }: { text: string }): VNode {
  return <>{text.split('`').map((piece, index) => (index % 2 === 1 ? <code>{piece}</code> : piece))}</>;
}

export function Notices({ texts }: { texts: readonly string[] }): VNode {
  return (
    <>
      {texts.map((text) => (
        <p key={text} class="notice">
          <Prose text={text} />
        </p>
      ))}
    </>
  );
}

export function FaultNotice({ message, cure }: Pick<Fault, 'message' | 'cure'>): VNode {
  return (
    <p class="notice fault">
      <strong>{message}</strong>
      <Prose text={cure} />
    </p>
  );
}
