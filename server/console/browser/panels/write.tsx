import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { Action, Needs } from '../parts/action.js';
import { ALIGNS, OVERFLOWS } from '../parts/choices.js';
import { Choice, Form, TextArea } from '../parts/fields.js';
import { Section } from '../parts/section.js';
import { act, type FieldsOf } from '../state/actions.js';
import { selected } from '../state/session.js';
import { Settings } from './settings.js';

type Content = Pick<FieldsOf<'text'>, 'align' | 'overflow'> & { text: string };

const content = signal<Content>({ text: '' });

function change(patch: Partial<Content>): void {
  content.value = { ...content.value, ...patch };
}

export function WritePanel(): VNode {
  const { text, align, overflow } = content.value;
  const display = selected.value;
  return (
    <>
      <Needs scopes={['write']} to="change the display" />
      <Form onSubmit={() => act('text', content.value)}>
        <Section title="Text" tools={<span class="hint keyboard-only">Ctrl+Enter shows it</span>}>
          <TextArea
            label="Text"
            rows={4}
            placeholder="Anything, in any language"
            value={text}
            onChange={(text) => {
              change({ text });
            }}
          />
          <div class="fields">
            <Choice
              label="Align"
              choices={ALIGNS}
              value={align}
              onChange={(align) => {
                change({ align });
              }}
            />
            <Choice
              label="Long rows"
              choices={OVERFLOWS}
              value={overflow}
              onChange={(overflow) => {
                change({ overflow });
              }}
            />
          </div>
          <div class="row">
            <Action look="primary">Show</Action>
            <Action onClick={() => act('notify', content.value)}>Notify</Action>
            <span class="end" />
            <Action onClick={() => act('clear', {})}>Clear</Action>
          </div>
        </Section>
      </Form>
      {display && <Settings key={display.id} display={display} />}
    </>
  );
}
