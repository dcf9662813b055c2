import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Icon } from '../../../client/index.js';
import { TextField } from '../parts/fields.js';
import { Dots } from '../parts/pictures.js';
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
  const wanted = search?.trim().toLowerCase() ?? '';
  const icons = all?.filter(({ name, char }) => name.toLowerCase().includes(wanted) && (!forText || char));
  return (
    <>
      <TextField label="Find an icon" placeholder={chosen} value={search} onChange={setSearch} />
      <div class="icons" role="group" aria-label="Icons">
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
