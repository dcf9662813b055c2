import type { VNode } from 'preact';
import { Needs } from '../parts/action.js';
import { Section } from '../parts/section.js';
import { eventLog } from '../state/event-log.js';

export function EventsPanel(): VNode {
  return (
    <>
      <Needs scopes={['read']} to="hear of frames or of changes of status" />
      <Needs scopes={['keys']} to="hear of keys or prompts" />
      <Section title="Events" tools={<span class="hint">Of all displays, newest first</span>}>
        <ol id="events" tabIndex={0} aria-label="Events">
          {eventLog.value.map(({ id, time, type, display, text }) => (
            <li key={id}>
              <time>{time}</time>
              <span class="type">{type}</span>
              <span>
                {display && <span class="hint">{display} </span>}
                {text}
              </span>
            </li>
          ))}
        </ol>
      </Section>
    </>
  );
}
