import type { ComponentChildren, VNode } from 'preact';
import type { Display } from '../../../client/index.js';
import { urlOf } from '../parts/pictures.js';

interface Props {
  display: Display;
  svg: string | undefined;
  /** What the picture says. */
  lines: readonly string[];
  isLit: boolean;
  /** Laid over the picture. */
  children?: ComponentChildren;
}

/** A picture from the daemon, on a circuit board in the glow of its backlight. */
export function Board({ display, svg, lines, isLit, children }: Props): VNode {
  const [, width = 1, height = 1] = /width="(\d+)" height="(\d+)"/.exec(svg ?? '') ?? [];
  const light =
    isLit && !display.capabilities.oled ? (display.settings.color ?? 'var(--lcd)') : 'transparent';
  const text = lines.map((line) => line.trim()).join('\n');
  return (
    <div
      class={display.rom === 'font' ? 'board graphic' : 'board'}
      style={{ '--width': width, '--height': height, '--light': light }}
    >
      {svg && (
        <div class="pcb">
          <div class="pane">
            <img id="glass" src={urlOf(svg)} alt={text.trim() || 'Blank'} draggable={false} />
            {children}
          </div>
        </div>
      )}
    </div>
  );
}
