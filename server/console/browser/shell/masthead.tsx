import type { VNode } from 'preact';
import { saveToken } from '../daemon.js';
import { token } from '../state/client.js';
import { connection } from '../state/connection.js';
import { access } from '../state/session.js';

function signOut(): void {
  saveToken(undefined);
  location.reload();
}

export function Masthead(): VNode {
  const now = connection.value;
  const tone = now.state === 'Live' ? 'online' : 'outage' in now ? 'offline' : 'waiting';
  return (
    <header class="masthead">
      <h1>
        <img src="assets/icon.svg" alt="" />
        lcdhub
      </h1>
      <p id="connection" class="state" data-state={tone} role="status">
        {now.state}
      </p>
      <nav aria-label="Pages">
        {access.value && token.value !== undefined && (
          <button type="button" title={`This token has: ${access.value.scopes.join(', ')}`} onClick={signOut}>
            Sign out
          </button>
        )}
        <a href="./" aria-current="page">
          Console
        </a>
        <a href="docs">API</a>
      </nav>
    </header>
  );
}
