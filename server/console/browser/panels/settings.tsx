import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Display } from '../../../client/index.js';
import { Action } from '../parts/action.js';
import { Section } from '../parts/section.js';
import { act } from '../state/actions.js';
import { lacking, target } from '../state/session.js';
import { settingsOf, type Setting, type Value } from './setting-controls.js';

function SettingRow({
  display,
  setting: { name, label, control },
}: {
  display: Display;
  setting: Setting;
}): VNode {
  /** A change that is on its way, which the daemon's older value must not move back. */
  const wanted = useSignal<Value>();

  /** A dragged slider sends one value at a time, and always its last. */
  const send = async (value: Value): Promise<void> => {
    const isSending = wanted.value !== undefined;
    wanted.value = value;
    if (isSending) return;
    for (let sent; sent !== wanted.value && target.value === display.id;) {
      sent = wanted.value;
      await act('settings', { [name]: sent });
    }
    wanted.value = undefined;
  };

  // A label would pass its clicks to the first of several boxes.
  const Row = name === 'outputs' ? 'div' : 'label';
  return (
    <Row class="setting">
      {label}
      {control(wanted.value ?? display.settings[name], (value) => void send(value))}
    </Row>
  );
}

export function Settings({ display }: { display: Display }): VNode {
  const reason = lacking(['write']);
  return (
    <Section
      title="Settings"
      tools={
        <Action look="quiet" onClick={() => act('repaint', {})}>
          Repaint
        </Action>
      }
    >
      <fieldset disabled={reason !== undefined} title={reason}>
        {settingsOf(display.capabilities).map((setting) => (
          <SettingRow key={setting.name} display={display} setting={setting} />
        ))}
      </fieldset>
    </Section>
  );
}
