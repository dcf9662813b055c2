import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Value } from '../../../client/index.js';
import { roughTime } from '../format.js';
import { Action, Needs } from '../parts/action.js';
import { Form, NumberField, TextField } from '../parts/fields.js';
import { Section } from '../parts/section.js';
import { act } from '../state/actions.js';
import { useValues } from '../state/use-values.js';
import { printed, readingsOf } from '../value-paths.js';

const SOURCES: Record<Value['source'], string> = {
  pushed: 'pushed',
  url: 'from a URL',
  file: 'from a file',
  topic: 'from MQTT',
  system: 'built in',
};

const entry = signal<{ name?: string; text?: string; ttlMs?: number }>({});

/** As the daemon reads a body: JSON if it parses, and otherwise text. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function SetValue(): VNode {
  const { name = '', text = '', ttlMs } = entry.value;
  const change = (patch: typeof entry.value): unknown => (entry.value = { ...entry.value, ...patch });
  return (
    <Section title="Set a value">
      <Form class="fields" onSubmit={() => act('value', { name: name.trim(), value: parsed(text), ttlMs })}>
        <TextField
          label="Name"
          placeholder="temp"
          required
          value={name}
          onChange={(name) => change({ name })}
        />
        <TextField
          label="Text or JSON"
          placeholder="21.5"
          value={text}
          onChange={(text) => change({ text })}
        />
        <NumberField
          label="Lasts (s)"
          placeholder="always"
          seconds
          min={0}
          value={ttlMs}
          onChange={(ttlMs) => change({ ttlMs })}
        />
        <Action look="primary">Set</Action>
      </Form>
    </Section>
  );
}

function ageOf({ source, ageMs }: Value): string {
  if (source === 'system') return '';
  return ageMs === undefined ? ', not read yet' : `, ${roughTime(ageMs)} ago`;
}

function ValueRow({ one }: { one: Value }): VNode {
  const { name, source, value, stale, lastError } = one;
  return (
    <li>
      <div class="row">
        <span class="name" title={name}>
          {name}
        </span>
        {stale && (
          <span class="badge" data-tone="warning" title="Templates print it as --">
            stale
          </span>
        )}
        <span class="hint">{SOURCES[source] + ageOf(one)}</span>
        {source === 'pushed' && (
          <Action look="quiet" label={`Delete ${name}`} onClick={() => act('deleteValue', { name })}>
            Delete
          </Action>
        )}
      </div>
      <dl class={stale ? 'pairs hint' : 'pairs'}>
        {readingsOf(name, value).map(({ path, value }) => (
          <div key={path}>
            <dt>{`{{ ${path} }}`}</dt>
            <dd>{printed(value)}</dd>
          </div>
        ))}
      </dl>
      {lastError && <p class="error">{lastError}</p>}
    </li>
  );
}

export function ValuesPanel(): VNode {
  const values = useValues();
  return (
    <>
      <Needs scopes={['write']} to="set values" />
      <SetValue />
      <Section title="What templates can show">
        <Needs scopes={['read']} to="list the values" />
        <ul id="values" class="list">
          {values.map((one) => (
            <ValueRow key={one.name} one={one} />
          ))}
        </ul>
      </Section>
    </>
  );
}
