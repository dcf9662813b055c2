import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Icon } from '../../../client/index.js';
import { TextField } from '../parts/fields.js';
import { Dots } from '../parts/pictures.js';
import { useInView } from '../parts/use-in-view.js';
import { target } from '../state/session.js';
import { useAnswer } from '../state/use-answer.js';

const REST_MS = 3000;

interface Props {
  chosen?: string;
  /** Only those that a character stands for can be in a text. */
  forText?: boolean;
  onPick: (icon: Icon) => void;
}

export function IconPicker({ chosen, forText, onPick }: Props): VNode {
  const [search, setSearch] = useState<string>();
  const all = useAnswer('listIcons', { display: target.value }, REST_MS)?.icons;
  // An icon widget's picker opens when the widget is touched, and must not scroll the page under the finger.
  const grid = useInView(forText === true && all !== undefined);
  const wanted = search?.trim().toLowerCase() ?? '';
  const icons = all?.filter(({ name, char }) => name.toLowerCase().includes(wanted) && (!forText || char));
  return (
    <>
      <TextField label="Find an icon" placeholder={chosen} value={search} onChange={setSearch} />
      <div ref={grid} class="icons" role="group" aria-label="Icons">
        {icons?.map((icon) => (
          <button
            key={icon.name}
            type="button"
            title={icon.name}
            aria-label={icon.name}
            aria-pressed={icon.name === chosen}
            onClick={() => {
              onPick(icon);
            }}
          >
            <Dots rows={icon.rows} />
          </button>
        ))}
      </div>
      {icons?.length === 0 && <p class="hint">No icon has such a name. You can draw one under Glyphs.</p>}
    </>
  );
}
