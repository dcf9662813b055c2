import type { VNode } from 'preact';
import type { Display } from '../../../client/index.js';
import { Thumbnail } from '../parts/pictures.js';
import { Notices, Prose } from '../parts/prose.js';
import { Board } from '../stage/board.js';
import { images } from '../state/images.js';
import { displays } from '../state/session.js';
import { Canvas } from './canvas.js';
import { draft } from './draft.js';
import { Palette } from './palette.js';
import { preview, usePreview } from './preview.js';

const LEFT_OUT = 'Its condition is false now, so the display would leave it out.';

/** In place of the live picture: the draft as the daemon draws it, to be arranged by hand. */
export function EditorStage({ display }: { display: Display }): VNode {
  usePreview(display.id);
  const { picture, mistake } = preview.value;
  const notes = mistake || !picture ? [] : [...picture.warnings, ...(picture.leftOut ? [LEFT_OUT] : [])];
  return (
    <section id="stage" class={mistake ? 'editing has-mistake' : 'editing'} aria-labelledby="name">
      <header>
        <h2 id="name">{display.id}</h2>
        <span class="badge" data-tone="warning">
          preview
        </span>
        <p class="hint">The display changes only when you save.</p>
        {displays.value.length === 1 && (
          <p id="showing" class="hint">
            Showing now
            <Thumbnail svg={images.value.get(display.id)} />
          </p>
        )}
      </header>
      <div class="hardware">
        <div class="parts">
          <Board
            display={display}
            svg={picture?.svg}
            lines={picture?.lines ?? []}
            isLit={draft.value.design.backlight ?? true}
          >
            <Canvas size={display} />
          </Board>
        </div>
        <div id="troubles" role="status">
          {mistake && (
            <p class="notice fault">
              <Prose text={mistake.message} />
            </p>
          )}
          <Notices texts={notes} />
        </div>
      </div>
      <Palette size={display} />
      <p id="canvas-help" class="hint">
        Drag a widget to move it, and its corner to size it. Mark empty cells to add one there.
        <span class="keyboard-only">Arrows move it, Shift and arrows size it, and Delete removes it.</span>
      </p>
    </section>
  );
}
