import type { VNode } from 'preact';
import { Check, Choice, NumberField, TextField } from '../parts/fields.js';
import { Section } from '../parts/section.js';
import { USUAL } from './design.js';
import { draft, editScreen } from './draft.js';

const LIGHTS = { 'As it is': undefined, On: true, Off: false };

export function ScreenOptions({ turnMs = USUAL.durationMs }: { turnMs: number | undefined }): VNode {
  const { priority, durationMs, ttlMs, ttlWhileVisible = false, backlight, when } = draft.value.design;
  return (
    <Section title="When it shows">
      <div class="fields">
        <NumberField
          label="Priority"
          placeholder={String(USUAL.priority)}
          value={priority}
          onChange={(priority) => {
            editScreen({ priority });
          }}
        />
        <NumberField
          label="Its turn (s)"
          placeholder={String(turnMs / 1000)}
          seconds
          value={durationMs}
          onChange={(durationMs) => {
            editScreen({ durationMs });
          }}
        />
        <NumberField
          label="Lasts (s)"
          placeholder="always"
          seconds
          value={ttlMs}
          onChange={(ttlMs) => {
            editScreen({ ttlMs });
          }}
        />
        <Choice
          label="Backlight"
          choices={LIGHTS}
          value={backlight}
          onChange={(backlight) => {
            editScreen({ backlight });
          }}
        />
      </div>
      {ttlMs !== undefined && (
        <Check
          label="Count only the time on show"
          value={ttlWhileVisible}
          onChange={(isOn) => {
            editScreen({ ttlWhileVisible: isOn || undefined });
          }}
        />
      )}
      <TextField
        label="Only while"
        placeholder="Such as system.cpuTemp > 60"
        value={when}
        onChange={(when) => {
          editScreen({ when });
        }}
      />
    </Section>
  );
}
