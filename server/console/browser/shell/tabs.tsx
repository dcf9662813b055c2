import type { FunctionComponent, VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { DesignPanel } from '../editor/design-panel.js';
import { EventsPanel } from '../panels/events.js';
import { GlyphsPanel } from '../panels/glyphs.js';
import { PromptsPanel } from '../panels/prompts.js';
import { ScreensPanel } from '../panels/screens.js';
import { SystemPanel } from '../panels/system.js';
import { ValuesPanel } from '../panels/values.js';
import { WritePanel } from '../panels/write.js';
import { Dots } from '../parts/pictures.js';
import { useReveal } from '../parts/use-reveal.js';
import { linkTo, route, TABS, type Tab } from '../state/route.js';
import { target } from '../state/session.js';

const PANELS: Record<Tab, { title: string; dots: number[]; Panel: FunctionComponent }> = {
  write: { title: 'Write', dots: [14, 17, 17, 31, 17, 17, 17], Panel: WritePanel },
  design: { title: 'Design', dots: [27, 17, 0, 4, 0, 17, 27], Panel: DesignPanel },
  screens: { title: 'Screens', dots: [31, 17, 31, 0, 31, 0, 31], Panel: ScreensPanel },
  values: { title: 'Values', dots: [1, 1, 5, 5, 21, 21, 21], Panel: ValuesPanel },
  prompts: { title: 'Prompts', dots: [14, 17, 1, 2, 4, 0, 4], Panel: PromptsPanel },
  glyphs: { title: 'Glyphs', dots: [0, 10, 31, 31, 14, 4, 0], Panel: GlyphsPanel },
  system: { title: 'System', dots: [10, 10, 31, 31, 14, 4, 4], Panel: SystemPanel },
  events: { title: 'Events', dots: [2, 4, 8, 31, 2, 4, 8], Panel: EventsPanel },
};

export function Tabs(): VNode {
  const { tab: chosen } = route.value;
  const { title, Panel } = PANELS[chosen];
  // On a phone, the whole page scrolls.
  useLayoutEffect(() => {
    scrollTo(0, 0);
  }, [chosen]);
  return (
    <div class="card tools">
      <nav id="tabs" ref={useReveal(chosen)} aria-label="Tabs">
        {TABS.map((tab) => (
          <a key={tab} href={linkTo({ display: target.value, tab })} aria-current={tab === chosen}>
            <Dots rows={PANELS[tab].dots} />
            {PANELS[tab].title}
          </a>
        ))}
      </nav>
      <div id="panel" key={chosen} role="region" aria-label={`${title} tab`}>
        <Panel />
      </div>
    </div>
  );
}
