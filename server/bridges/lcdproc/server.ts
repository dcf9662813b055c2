import type { Clock } from '../../../drivers/clock.js';
import type { ListenerStatus } from '../../api/bridge-schemas.js';
import type { Display } from '../../display/display.js';
import { Client, refuse } from './client.js';
import type { LcdprocConfig } from './config.js';
import { decode } from './encoding.js';
import { Keyboard } from './keyboard.js';
import { QUOTAS, SHARES } from './limits.js';
import { Navigator } from './menu/navigator.js';
import { menuSpec } from './menu/view.js';
import type { Output } from './peer.js';
import { ScreenSync } from './screen-sync.js';

/** What the clients of one display share. */
export class LcdprocServer {
  readonly clients = new Set<Client>();
  readonly sync: ScreenSync;
  readonly menus: Navigator;
  readonly keyboard: Keyboard;
  /** The log has said that a client's text is in another encoding. */
  warnedOfEncoding = false;
  private joined = 0;

  constructor(
    readonly config: LcdprocConfig,
    display: Display,
    readonly clock: Clock,
  ) {
    this.menus = new Navigator(config.encoding);
    this.sync = new ScreenSync(config, display, clock, (surface) => menuSpec(this.menus, surface, config));
    this.keyboard = new Keyboard(config, this.clients, this.sync, this.menus);
  }

  join(output: Output, address?: string): Client {
    const client = new Client(++this.joined, output, address);
    this.clients.add(client);
    return client;
  }

  leave(client: Client): void {
    const { sync } = this;
    this.clients.delete(client);
    // The visible one goes last, or each of the others would come up in turn.
    for (const screen of client.screens.values()) if (screen !== sync.visible) sync.remove(screen);
    for (const screen of client.screens.values()) sync.remove(screen);
    if (!client.menu) return;
    this.menus.remove(client.menu);
    sync.touch();
  }

  describeClients(): ListenerStatus['clients'] {
    const text = (token: string): string => decode(token, 'utf8');
    return [...this.clients].map(({ number, name, address, screens, keys, menu }) => ({
      id: number,
      name: name && text(name),
      address,
      screens: screens.size,
      keys: [...keys.keys()].map(text),
      menu: menu !== undefined,
    }));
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
