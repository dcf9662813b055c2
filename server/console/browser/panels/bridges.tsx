import type { ComponentChildren, VNode } from 'preact';
import type { ResultOf } from '../../../client/index.js';
import { roughTime } from '../format.js';
import { Needs } from '../parts/action.js';
import { Prose } from '../parts/prose.js';
import { Section } from '../parts/section.js';
import { useAnswer } from '../state/use-answer.js';

type Status = ResultOf<'listBridges'>;
type Listener = Status['lcdproc']['listeners'][number];

interface Props {
  name: string;
  state: 'online' | 'offline' | 'off';
  label: string;
  lastError?: Listener['lastError'];
  children: ComponentChildren;
}

/** An error stays after its bridge has recovered, and is then only history. */
function Bridge({ name, state, label, lastError, children }: Props): VNode {
  return (
    <li>
      <div class="row">
        <span class="name">{name}</span>
        <span class="state" data-state={state}>
          {label}
        </span>
      </div>
      <p class="hint">{children}</p>
      {lastError && (
        <p class={state === 'online' ? 'hint' : 'error'}>
          <Prose text={`${roughTime(lastError.ageMs)} ago: ${lastError.message}`} />
        </p>
      )}
    </li>
  );
}

function Unused({ name, section }: { name: string; section: string }): VNode {
  return (
    <Bridge name={name} state="off" label="not set up">
      The config has no <code>{section}</code> section.
    </Bridge>
  );
}

function Mqtt({ configured, connected, broker, node, discovery, lastError }: Status['mqtt']): VNode {
  if (!configured) return <Unused name="MQTT" section="mqtt" />;
  return (
    <Bridge
      name="MQTT"
      state={connected ? 'online' : 'offline'}
      label={connected ? 'connected' : 'not connected'}
      lastError={lastError}
    >
      {[broker, node && `as ${node}`, discovery && 'announced to Home Assistant'].filter(Boolean).join(', ')}
    </Bridge>
  );
}

function Lcdproc({ display, host, port, listening, lastError, clients }: Listener): VNode {
  const names = clients.map(({ name, address }) => (name ? `${name} (${address})` : address));
  return (
    <Bridge
      name={`LCDproc for ${display}`}
      state={listening ? 'online' : 'offline'}
      label={listening ? 'listening' : 'not listening'}
      lastError={lastError}
    >
      {`${host}, port ${port}. ${names.length > 0 ? `Clients: ${names.join(', ')}.` : 'No clients.'}`}
    </Bridge>
  );
}

export function Bridges(): VNode {
  const status = useAnswer('listBridges', {});
  return (
    <Section title="Bridges">
      <Needs scopes={['read']} to="see the bridges" />
      {status && (
        <ul id="bridges" class="list">
          <Mqtt {...status.mqtt} />
          {!status.lcdproc.configured && <Unused name="LCDproc" section="lcdproc" />}
          {status.lcdproc.listeners.map((listener) => (
            <Lcdproc key={listener.display} {...listener} />
          ))}
        </ul>
      )}
    </Section>
  );
}
