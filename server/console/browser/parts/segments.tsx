import type { VNode } from 'preact';

interface Props<Value> {
  label: string;
  choices: Readonly<Record<string, Value>>;
  value: Value;
  onChange: (value: Value) => unknown;
}

/** A few choices side by side. */
export function Segments<Value>({ label, choices, value, onChange }: Props<Value>): VNode {
  return (
    <div class="segments" role="group" aria-label={label}>
      {Object.entries(choices).map(([name, choice]) => (
        <button
          key={name}
          type="button"
          aria-pressed={choice === value}
          onClick={() => choice !== value && onChange(choice)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}
