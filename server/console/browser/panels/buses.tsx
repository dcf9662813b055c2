import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Bus, FoundDevice, ResultOf } from '../../../client/index.js';
import { Action, Needs } from '../parts/action.js';
import { Form, TextField } from '../parts/fields.js';
import { Prose } from '../parts/prose.js';
import { Section } from '../parts/section.js';
import { useInView } from '../parts/use-in-view.js';
import { act } from '../state/actions.js';
import { access, lacking } from '../state/session.js';
import { useAnswer } from '../state/use-answer.js';

/** The one on a Raspberry Pi's header. */
const USUAL_BUS = 'i2c-1';
const SOME_DISPLAYS = 'This token is only for some displays, so it cannot scan a bus that others may share.';

function BusRow({ bus: { id, displays, clockHz, load, errors } }: { bus: Bus }): VNode {
  const speed = clockHz === undefined ? [] : [`${clockHz / 1000} kHz`];
  return (
    <li class="row">
      <span class="name" title={id}>
        {id}
      </span>
      <span class="hint">
        {[displays.join(', '), ...speed, `${Math.round(load * 100)}% busy`].join(' · ')}
      </span>
      {errors > 0 && (
        <span class="badge" data-tone="warning">
          {errors === 1 ? '1 error' : `${errors} errors`}
        </span>
      )}
    </li>
  );
}

function describe({ display, claimed, drivers }: FoundDevice): string {
  if (display !== undefined) return `Used by ${display}.`;
  if (claimed) return 'A kernel driver holds this address.';
  return drivers.length > 0 ? `Not in the config. It may be ${drivers.join(' or ')}.` : 'Not a known board.';
}

function Found({ scan: { bus, devices } }: { scan: ResultOf<'scan'> }): VNode {
  if (devices.length === 0)
    return <p class="notice">Nothing answers on {bus}. Check the power and the wires.</p>;
  return (
    <ul class="list" aria-label={`Found on ${bus}`}>
      {devices.map((device) => (
        <li key={device.address} class="row">
          <code class="badge" data-tone="good">
            {device.hex}
          </code>
          <span>
            <Prose text={`${describe(device)} ${device.note ?? ''}`} />
          </span>
        </li>
      ))}
    </ul>
  );
}

export function Buses(): VNode {
  const buses = useAnswer('listBuses', {})?.buses ?? [];
  const [typed, setTyped] = useState<string>();
  const [scan, setScan] = useState<ResultOf<'scan'> | 'running'>();
  const found = useInView(typeof scan === 'object');
  const scannable = buses.filter(({ kind }) => kind === 'i2c').map(({ id }) => id);
  const bus = typed ?? scannable[0] ?? USUAL_BUS;
  const barred = access.value?.displays && SOME_DISPLAYS;
  const run = async (): Promise<void> => {
    setScan('running');
    setScan(await act('scan', { bus: bus.trim() }));
  };
  return (
    <Section title="Buses">
      <ul id="buses" class="list">
        {buses.map((one) => (
          <BusRow key={one.id} bus={one} />
        ))}
      </ul>
      <Needs scopes={['admin']} to="scan a bus" />
      {barred && !lacking(['admin']) && <p class="notice lacks">{barred}</p>}
      <Form class="fields" onSubmit={run}>
        <TextField
          label="Look for boards on the I2C bus"
          value={bus}
          suggestions={scannable}
          onChange={setTyped}
        />
        <Action needs={['admin']} blocked={barred ?? (scan === 'running' ? 'A scan is running' : undefined)}>
          Scan
        </Action>
      </Form>
      <div id="found" ref={found} role="status">
        {typeof scan === 'object' && <Found scan={scan} />}
      </div>
    </Section>
  );
}
