import type { DisplayContext } from '../display/context.js';
import type { Display } from '../display/display.js';
import type { Saved } from '../store/saved.js';
import { Fetcher } from '../values/fetcher.js';
import { LiveScreens } from '../values/live-screens.js';
import { Values } from '../values/values.js';
import { Alerts } from '../webhook/alerts.js';

/** What changes one display without a write: its values, the screens that show them, and its alerts. */
export class Feeds {
  readonly values: Values;
  readonly live: LiveScreens;
  readonly alerts: Alerts;
  private readonly fetchers: Fetcher[];

  /** The display must have taken over from the one that it replaces. */
  constructor(
    display: Display,
    previous: Display | undefined,
    saved: Saved | undefined,
    context: DisplayContext,
  ) {
    const { id, values: sources, screens } = display.config;
    this.values = new Values(id, sources, saved?.values ?? [], context);
    this.live = new LiveScreens(display, this.values, context.clock);
    this.alerts = new Alerts(display, saved?.alerts ?? [], context);
    for (const { name } of previous?.config.screens ?? []) {
      if (!screens.some((screen) => screen.name === name)) display.withdrawScreen(name);
    }
    for (const { widgets, when, ...spec } of screens)
      this.live.put({ ...spec, kind: 'screen', transient: true }, { widgets, when });
    this.alerts.show();
    this.live.start();
    this.fetchers = [...sources].flatMap(([name, source]) =>
      source.kind === 'topic' ? [] : new Fetcher(name, source, this.values, context.clock),
    );
  }

  snapshot(): Pick<Saved, 'values' | 'alerts'> {
    const [values, alerts] = [this.values.snapshot(), this.alerts.snapshot()];
    return { ...(values.length > 0 && { values }), ...(alerts.length > 0 && { alerts }) };
  }

  stop(): void {
    for (const part of [...this.fetchers, this.values, this.live, this.alerts]) part.stop();
  }
}
