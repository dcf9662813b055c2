import type { VNode } from 'preact';
import { useInView } from '../parts/use-in-view.js';
import { useValues } from '../state/use-values.js';
import { printed, readingsOf, type Reading } from '../value-paths.js';

function isNumeric({ value }: Reading): boolean {
  return (
    value === undefined ||
    Number.isFinite(Number.parseFloat(printed(Array.isArray(value) ? value[0] : value)))
  );
}

/** The live values, each with its present reading. */
export function ValuePicker({
  numbers,
  onPick,
}: {
  numbers: boolean;
  onPick: (reading: Reading) => void;
}): VNode {
  const values = useValues();
  const list = useInView(values.some(({ source }) => source === 'system'));
  const readings = values
    .flatMap(({ name, value }) => readingsOf(name, value))
    .filter((reading) => !numbers || isNumeric(reading));
  return (
    <div ref={list} class="readings" role="group" aria-label="Live values">
      {readings.map((reading) => (
        <button
          key={reading.path}
          type="button"
          aria-label={reading.path}
          onClick={() => {
            onPick(reading);
          }}
        >
          <span>{reading.path}</span>
          <span class="hint">{printed(reading.value)}</span>
        </button>
      ))}
    </div>
  );
}
