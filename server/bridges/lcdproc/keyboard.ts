import type { EventOf } from '../../api/event-schemas.js';
import type { Client } from './client.js';
import type { LcdprocConfig } from './config.js';
import { DEFAULT_KEYS, DEFAULT_LONG_KEYS } from './key-names.js';
import type { Move } from './menu/editors.js';
import type { Navigator } from './menu/navigator.js';
import { MENU_SCREEN } from './menu/view.js';
import type { Peer } from './peer.js';
import type { ScreenSync } from './screen-sync.js';

const ARROWS = ['Up', 'Down', 'Left', 'Right'] as const;
const MOVES = [...ARROWS, 'Enter'] as const;
const STEPS = new Map<Move | undefined, -1 | 0 | 1>([
  ['Left', -1],
  ['Enter', 0],
  ['Right', 1],
]);

/** Gives keys their LCDproc names, and hands each to a client, the menu or the rotation. */
export class Keyboard {
  private readonly menuKey: string | undefined;
  private readonly longKeys: Map<string, string>;
  /** Keys that are down, and may yet turn out to be long presses. */
  private readonly undecided = new Set<string>();

  constructor(
    private readonly config: LcdprocConfig,
    private readonly clients: ReadonlySet<Client>,
    private readonly sync: ScreenSync,
    private readonly menus: Navigator,
  ) {
    this.menuKey = config.menuKey === 'none' ? undefined : config.menuKey;
    this.longKeys = new Map(Object.entries({ ...DEFAULT_LONG_KEYS, ...config.longKeys }));
  }

  /** Whether a reservation would not conflict with another, the menu's included. */
  isFree(name: string, exclusive: boolean): boolean {
    if (name === this.menuKey) return false;
    if (exclusive && this.menuKey && MOVES.some((move) => move === name)) return false;
    return [...this.clients].every(({ keys }) => !keys.has(name) || !(exclusive || keys.get(name)));
  }

  /** Whether the open menu or a client's reservation would take this key of the keypad. */
  wants(key: string): boolean {
    const names = [key, this.nameOf(key), this.longKeys.get(key) ?? key];
    return this.menus.current !== undefined || names.some((name) => this.takerOf(name) !== undefined);
  }

  take({ key, action }: EventOf<'key'>): void {
    const long = this.sync.display.capabilities.heldKeys ? this.longKeys.get(key) : undefined;
    if (long === undefined || long === this.nameOf(key)) {
      if (action !== 'release') this.press(this.nameOf(key), key, action === 'repeat');
    } else if (action === 'press') this.undecided.add(key);
    else if (!this.undecided.delete(key)) return;
    else if (action === 'repeat') this.press(long, long);
    else this.press(this.nameOf(key), key);
  }

  private nameOf(key: string): string {
    const { keypads } = this.sync.display.config;
    const roles = keypads.map(({ accept, cancel }) => ({ [accept]: 'Enter', [cancel]: 'Escape' }));
    return (
      new Map([DEFAULT_KEYS, ...roles, this.config.keys].flatMap((names) => Object.entries(names))).get(
        key,
      ) ?? key
    );
  }

  /** `own` is the keypad's name for it, which a client may reserve too. */
  private press(name: string, own: string, isRepeat = false): void {
    const isDigit = /^\d$/.test(own);
    const names = isDigit ? [own, name] : [name, own];
    const isMenuKey = name === this.menuKey;
    if (!isMenuKey && names.some((one) => this.offer(one))) return;

    const { sync, menus } = this;
    const move = MOVES.find((one) => one === name);
    // A key that is held must not run an action again and again.
    if (isRepeat && !ARROWS.some((arrow) => arrow === name)) return;
    if (menus.current) {
      const drawn = sync.display.screens.get(MENU_SCREEN);
      // Under a notification, nobody sees what a key would choose.
      if (drawn && drawn !== sync.display.showing.screen) return;
      const canMoveRight = sync.display.capabilities.keys.some((key) => this.nameOf(key) === 'Right');
      const isBack = name === (this.menuKey ?? 'Escape');
      menus.press({ move: isBack ? 'Back' : move, char: isDigit ? own : name, canMoveRight });
      sync.touch(undefined, 0);
    } else if (isMenuKey) {
      menus.open();
      sync.touch(undefined, 0);
    } else {
      const step = STEPS.get(move);
      if (step !== undefined) sync.rotate(step);
    }
  }

  /** Who has reserved the key, and the screen that it is for, if it was reserved for one. */
  private takerOf(name: string): { client: Peer; screen?: string } | undefined {
    const visible = this.menus.current ? undefined : this.sync.visible;
    if (visible?.keys.has(name)) return { client: visible.owner, screen: visible.id };
    const client = [...this.clients].find(
      (one) => one.keys.get(name) === true || (one.keys.has(name) && one === visible?.owner),
    );
    return client && { client };
  }

  /** Gives whether a client took the key. */
  private offer(name: string): boolean {
    const taker = this.takerOf(name);
    taker?.client.output.send(taker.screen === undefined ? `key ${name}` : `key ${name} ${taker.screen}`);
    return taker !== undefined;
  }
}
