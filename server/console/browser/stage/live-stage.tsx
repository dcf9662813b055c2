import type { VNode } from 'preact';
import type { Display } from '../../../client/index.js';
import { hex } from '../format.js';
import { FaultNotice, Notices } from '../parts/prose.js';
import { images } from '../state/images.js';
import { Board } from './board.js';
import { Keypads } from './keypads.js';

const PAUSED =
  'A device command has drawn on the display, so it differs from this picture until the next write.';

function facts({ driver, cols, rows, bus, address, rom, capabilities }: Display): string {
  const at = address === undefined ? '' : ` ${hex(address)}`;
  const letters = rom === 'font' ? [] : [`ROM ${rom}`];
  return [driver, `${cols}×${rows}`, ...letters, capabilities.virtual ? 'virtual' : bus + at].join(' · ');
}

/** The chosen display as it is now: its name, its wiring, its picture, its keys and what is wrong with it. */
export function LiveStage({ display }: { display: Display }): VNode {
  const { id, status, error, warnings, paused, lit, settings, lines, capabilities, keypads } = display;
  const isShowing = settings.power && (lit || !capabilities.oled);
  // The board's own keypad shares the board's fault.
  const keypadFaults = keypads.flatMap((pad) => (pad.driver === display.driver ? [] : (pad.error ?? [])));
  return (
    <section id="stage" data-state={status} aria-labelledby="name">
      <header>
        <h2 id="name">{id}</h2>
        <p id="status" class="state" data-state={status}>
          {status}
        </p>
        <p id="facts">{facts(display)}</p>
      </header>
      <div class="hardware">
        <div class="parts">
          <Board
            display={display}
            svg={images.value.get(id)}
            lines={isShowing ? lines : []}
            isLit={lit && status === 'online'}
          />
          <Keypads display={display} />
        </div>
      </div>
      <div id="troubles" role="status">
        {[...(error ? [error] : []), ...keypadFaults].map((fault) => (
          <FaultNotice message={fault.message} cure={fault.cure} />
        ))}
        <Notices texts={[...warnings, ...(paused ? [PAUSED] : [])]} />
      </div>
    </section>
  );
}
