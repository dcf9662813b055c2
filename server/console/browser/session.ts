import { LcdhubClient, LcdhubError } from '../../client/index.js';
import type { Display, InputOf, LcdhubEvent, OperationName, Receipt, ResultOf } from '../../client/index.js';
import { curlLine } from './curl.js';
import { DAEMON_URL } from './daemon.js';
import { newestWins } from './newest-wins.js';

/** No event tells of a removed display, a new warning or a hidden screen that expired. */
const POLL_MS = 3000;
const TIMEOUT_MS = 10_000;

type WriteName = { [Name in OperationName]: ResultOf<Name> extends Receipt ? Name : never }[OperationName];
type ReadName = 'getImage' | 'listScreens' | 'listGlyphs';

interface Signals {
  /** Something about this display may have changed; without an id, about any. */
  change: string | undefined;
  event: LcdhubEvent;
  action: { curl: string; outcome: Receipt | Error };
}

/** What the page knows of the daemon, and its one way to call it. */
export class Session {
  displays: Display[] = [];
  /** Why this token cannot list the displays. */
  blindness: string | undefined;
  private client = new LcdhubClient({ url: DAEMON_URL });
  private hasToken = false;
  private wantedId = '';
  private eventsHeard = 0;
  private lastAction: Promise<unknown> = Promise.resolve();
  private readonly listeners: { [Name in keyof Signals]: ((value: Signals[Name]) => void)[] } = {
    change: [],
    event: [],
    action: [],
  };

  get selected(): Display | undefined {
    return this.displays.find(({ id }) => id === this.wantedId) ?? this.displays[0];
  }

  /** The id that actions go to, which a token that cannot read has typed in. */
  get target(): string {
    return this.selected?.id ?? this.wantedId;
  }

  select(id: string): void {
    this.wantedId = id;
    this.emit('change', undefined);
  }

  on<Name extends keyof Signals>(name: Name, listener: (value: Signals[Name]) => void): void {
    this.listeners[name].push(listener);
  }

  /** Follows the daemon through every outage. Rejects when it refuses the token or this page. */
  async follow(token: string | undefined, onAccepted: () => void): Promise<void> {
    this.client = new LcdhubClient({ url: DAEMON_URL, token });
    this.hasToken = token !== undefined;
    const problem = await this.list();
    if (problem?.code === 'unauthorized') throw problem;
    onAccepted();
    const poll = setInterval(() => {
      if (!document.hidden) this.refresh();
    }, POLL_MS);
    try {
      for await (const event of this.client.events()) this.hear(event);
    } finally {
      clearInterval(poll);
    }
  }

  /** Undefined if it fails: the next poll asks again, and the page already shows an outage. */
  read<Name extends ReadName>(name: Name, display: string): Promise<ResultOf<Name> | undefined> {
    const answer = this.client.call<ReadName>(name, { display }, deadline());
    return answer.catch(() => undefined);
  }

  curl<Name extends WriteName>(name: Name, fields: Omit<InputOf<Name>, 'display'>): string {
    return curlLine(DAEMON_URL, name, { ...fields, display: this.target }, this.hasToken);
  }

  /** Something that the user did. Actions reach the daemon in order. Resolves to whether it was accepted. */
  act<Name extends WriteName>(name: Name, fields: Omit<InputOf<Name>, 'display'>): Promise<boolean> {
    const [curl, display] = [this.curl(name, fields), this.target];
    const done = this.lastAction.then(async () => {
      const answer = this.client.call<WriteName>(name, { ...fields, display }, deadline());
      const outcome = await answer.catch((error: unknown) => error as Error);
      // An offline display sends no frame.
      await this.list();
      this.emit('action', { curl, outcome });
      return !(outcome instanceof Error);
    });
    this.lastAction = done;
    return done;
  }

  private readonly refresh = newestWins(() => this.list(), 0);

  private async list(): Promise<LcdhubError | undefined> {
    const heard = this.eventsHeard;
    try {
      const { displays } = await this.client.call('listDisplays', {}, deadline());
      // An event that overtook the answer is the newer of the two.
      const newer = heard === this.eventsHeard ? [] : this.displays;
      this.displays = displays.map((display) => newer.find(({ id }) => id === display.id) ?? display);
      this.blindness = undefined;
    } catch (error) {
      if (!(error instanceof LcdhubError)) return undefined;
      if (error.code !== 'forbidden') return error;
      [this.displays, this.blindness] = [[], error.detail];
    }
    this.emit('change', undefined);
    return undefined;
  }

  private hear(event: LcdhubEvent): void {
    if (event.type === 'hello') {
      this.eventsHeard++;
      this.displays = event.displays;
      this.emit('change', undefined);
    } else if (event.type === 'frame' || event.type === 'status') {
      this.eventsHeard++;
      const { type, seq, time, display: id, ...news } = event;
      const display = this.displays.find((known) => known.id === id);
      if (display)
        Object.assign(display, type === 'frame' ? { screen: undefined } : { error: undefined }, news);
      else this.refresh();
      this.emit('change', id);
    } else if (event.type === 'keypad') {
      // An input device tells which keys it has once it is plugged in.
      this.refresh();
    }
    this.emit('event', event);
  }

  private emit<Name extends keyof Signals>(name: Name, value: Signals[Name]): void {
    for (const listener of this.listeners[name]) listener(value);
  }
}

function deadline(): { signal: AbortSignal } {
  return { signal: AbortSignal.timeout(TIMEOUT_MS) };
}
