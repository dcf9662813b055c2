import type { ComponentChildren, VNode } from 'preact';
import { lacking, type Scope } from '../state/session.js';

interface Props {
  /** Default: `write`. */
  needs?: readonly Scope[];
  /** Another reason why it cannot be used now. */
  blocked?: string | undefined;
  look?: 'primary' | 'quiet';
  /** For a row's button, whose label also names the row for those who hear the page. */
  label?: string;
  /** Without it, the button submits its form. */
  onClick?: () => unknown;
  children: ComponentChildren;
}

/** A button that asks the daemon to do something. If it may not, it is disabled and says why. */
export function Action({ needs = ['write'], blocked, look, label, onClick, children }: Props): VNode {
  const reason = lacking(needs) ?? blocked;
  return (
    <button
      type={onClick ? 'button' : 'submit'}
      class={look}
      disabled={reason !== undefined}
      title={reason}
      aria-label={label}
      onClick={onClick}
    >
      {children}
    </button>
  );
}

/** Says in words why something is disabled, since a finger cannot hover over it. */
export function Needs({ scopes, to }: { scopes: readonly Scope[]; to: string }): VNode | null {
  const reason = lacking(scopes);
  return reason ? <p class="notice lacks">{`${reason}, so it cannot ${to}.`}</p> : null;
}
