import type { LcdprocConfig } from '../../../config/sections/lcdproc.js';
import type { Clock } from '../../../drivers/clock.js';
import type { Display } from '../../display/display.js';
import { Client, refuse, type Wire } from './client.js';
import { Keyboard } from './keyboard.js';
import { QUOTAS, SHARES } from './limits.js';
import { Navigator } from './menu/navigator.js';
import { menuSpec } from './menu/view.js';
import { Stage } from './screen-sync.js';

/** What the clients of one display share. */
export class Station {
  readonly clients = new Set<Client>();
  readonly stage: Stage;
  readonly menus: Navigator;
  readonly keyboard: Keyboard;
  private joined = 0;

  constructor(
    readonly config: LcdprocConfig,
    display: Display,
    readonly clock: Clock,
  ) {
    this.menus = new Navigator(config.encoding);
    this.stage = new Stage(config, display, clock, (surface) => menuSpec(this.menus, surface, config));
    this.keyboard = new Keyboard(config, this.clients, this.stage, this.menus);
  }

  join(wire: Wire): Client {
    const client = new Client(++this.joined, wire);
    this.clients.add(client);
    return client;
  }

  leave(client: Client): void {
    const { stage } = this;
    this.clients.delete(client);
    // The visible one goes last, or each of the others would come up in turn.
    for (const sheet of client.screens.values()) if (sheet !== stage.visible) stage.remove(sheet);
    for (const sheet of client.screens.values()) stage.remove(sheet);
    if (!client.menu) return;
    this.menus.remove(client.menu);
    stage.touch();
  }

  /** Refuses unless the client may have one more. */
  checkQuota(client: Client, things: keyof typeof QUOTAS): void {
    const quota = QUOTAS[things];
    if (client.count(things) >= quota) refuse(`Too many ${things}: a client may have ${quota}`);
    let total = 0;
    for (const other of this.clients) total += other.count(things);
    if (total >= SHARES * quota)
      refuse(`Too many ${things}: all clients together may have ${SHARES * quota}`);
  }
}
