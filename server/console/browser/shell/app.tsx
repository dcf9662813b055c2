import type { VNode } from 'preact';
import { connection } from '../state/connection.js';
import { access } from '../state/session.js';
import { Masthead } from './masthead.js';
import { SignIn } from './sign-in.js';
import { Workspace } from './workspace.js';

export function App(): VNode {
  const now = connection.value;
  return (
    <>
      <Masthead />
      {'outage' in now && (
        <p id="outage" class="notice" role="alert">
          {now.outage}
        </p>
      )}
      {now.state === 'Locked' && <SignIn wasRefused={now.wasRefused} signIn={now.signIn} />}
      {access.value && <Workspace isStale={'outage' in now} />}
    </>
  );
}
