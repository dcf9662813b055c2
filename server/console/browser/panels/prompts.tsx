import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { Action, Needs } from '../parts/action.js';
import { Form, NumberField, TextField } from '../parts/fields.js';
import { Section } from '../parts/section.js';
import { Segments } from '../parts/segments.js';
import { act, type FieldsOf } from '../state/actions.js';
import { ask, asked, type Asked } from '../state/asked.js';
import { selected, target } from '../state/session.js';

type Question = FieldsOf<'prompt'>;

const KINDS = { Menu: 'menu', 'Yes or no': 'confirm', Number: 'number', Text: 'text', PIN: 'pin' } as const;
const SAMPLES: Record<Question['type'], Question> = {
  menu: { type: 'menu', title: 'Drink?', items: ['Tea', 'Coffee', 'Water'] },
  confirm: { type: 'confirm', title: 'Open the gate?' },
  number: { type: 'number', title: 'Guests?', min: 1, max: 20 },
  text: { type: 'text', title: 'Your name?' },
  pin: { type: 'pin', title: 'Door code', minLength: 4 },
};
const NO_KEYPAD = 'This display has no keypad, so nobody could answer. Add one under keypad in the config.';

const question = signal(SAMPLES.menu);

function resultOf({ prompt: { state, outcome, value }, isLost }: Asked): string {
  if (isLost) return 'gone';
  if (outcome === 'answered') return JSON.stringify(value);
  return outcome ?? (state === 'queued' ? 'waits for its turn' : 'waits for keys');
}

function AskedRow({ one }: { one: Asked }): VNode {
  const { title, prompt, isLost } = one;
  return (
    <li class="row">
      <span class="name">{title}</span>
      <span class="badge" data-tone={prompt.outcome === 'answered' ? 'good' : undefined}>
        {resultOf(one)}
      </span>
      {prompt.state !== 'ended' && !isLost && (
        <Action
          look="quiet"
          needs={['keys']}
          label={`Cancel ${title}`}
          onClick={() => act('cancelPrompt', { promptId: prompt.id })}
        >
          Cancel
        </Action>
      )}
    </li>
  );
}

export function PromptsPanel(): VNode {
  const { type, title, items = [], min, max } = question.value;
  const change = (patch: Partial<Question>): unknown => (question.value = { ...question.value, ...patch });
  const { keypad = true, keys = [] } = selected.value?.capabilities ?? {};
  const mine = asked.value.filter(({ display }) => display === target.value);
  return (
    <>
      <Needs scopes={['write', 'keys']} to="ask questions" />
      <Form onSubmit={() => ask(question.value)}>
        <Section title="Ask the person at the keypad">
          {!keypad && <p class="notice">{NO_KEYPAD}</p>}
          <Segments
            label="Kind"
            choices={KINDS}
            value={type}
            onChange={(kind) => (question.value = SAMPLES[kind])}
          />
          <div class="fields" key={type}>
            <TextField label="Title" value={title} onChange={(title) => change({ title })} />
            {type === 'menu' && (
              <TextField
                label="Items, with commas"
                value={items.filter((item) => typeof item === 'string').join(', ')}
                onChange={(text = '') =>
                  change({
                    items: text
                      .split(',')
                      .map((item) => item.trim())
                      .filter(Boolean),
                  })
                }
              />
            )}
            {type === 'number' && (
              <NumberField label="Lowest" value={min} onChange={(min) => change({ min })} />
            )}
            {type === 'number' && (
              <NumberField label="Highest" value={max} onChange={(max) => change({ max })} />
            )}
          </div>
          <div class="row">
            <Action look="primary" needs={['write', 'keys']} blocked={keypad ? undefined : NO_KEYPAD}>
              Ask
            </Action>
            {keys.includes('#') && <span class="hint">As a rule, # accepts and * erases or cancels.</span>}
          </div>
        </Section>
      </Form>
      {mine.length > 0 && (
        <Section title="Answers">
          <ol id="answers" class="list" aria-live="polite">
            {mine.map((one) => (
              <AskedRow key={one.prompt.id} one={one} />
            ))}
          </ol>
        </Section>
      )}
    </>
  );
}
