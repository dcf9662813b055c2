import { signal } from '@preact/signals';
import { LcdhubError, type LcdhubEvent } from '../../../client/index.js';
import { savedToken, saveToken } from '../daemon.js';
import { newestWins } from '../newest-wins.js';
import { call, client, token } from './client.js';
import { access, changes, displays, events, lacking } from './session.js';

/** No event tells of a removed display, a new warning or a hidden screen that expired. */
const POLL_MS = 3000;

export type Connection =
  | { state: 'Connecting' | 'Live' }
  | { state: 'Reconnecting' | 'Refused'; outage: string }
  | { state: 'Locked'; wasRefused: boolean; signIn: (token: string) => void };

export const connection = signal<Connection>({ state: 'Connecting' });

let eventsHeard = 0;

export async function listDisplays(): Promise<void> {
  const heard = eventsHeard;
  const list = lacking(['read']) ? { displays: [] } : await call('listDisplays', {});
  if (list instanceof Error) return;
  // An event that overtook the answer has the newer frame and status.
  const newer = heard === eventsHeard ? [] : displays.value;
  displays.value = list.displays.map((display) => {
    const known = newer.find(({ id }) => id === display.id);
    if (!known) return display;
    const { revision, lines, screen, lit, settings, status, error } = known;
    return {
      ...display,
      status,
      error,
      ...(revision > display.revision && { revision, lines, screen, lit, settings }),
    };
  });
  changes.send(undefined);
}

/** A reload can change a token's scopes. */
async function learnAccess(): Promise<void> {
  const answer = await call('getToken', {});
  if (answer instanceof LcdhubError && answer.code === 'unauthorized') throw answer;
  if (answer instanceof Error) return;
  access.value = answer;
}

const refresh = newestWins(listDisplays, 0);

function hear(event: LcdhubEvent): void {
  if (event.type === 'hello') {
    eventsHeard++;
    connection.value = { state: 'Live' };
    displays.value = event.displays;
    changes.send(undefined);
  } else if (event.type === 'frame' || event.type === 'status') {
    eventsHeard++;
    const { type, seq, time, display: id, ...news } = event;
    const absent = type === 'frame' ? { screen: undefined } : { error: undefined };
    if (!displays.value.some((known) => known.id === id)) refresh();
    displays.value = displays.value.map((one) => (one.id === id ? { ...one, ...absent, ...news } : one));
    changes.send(id);
  } else if (event.type === 'keypad') {
    // An input device tells which keys it has once it is plugged in.
    refresh();
  } else if (event.type === 'disconnected') {
    connection.value = { state: 'Reconnecting', outage: event.error.detail };
  }
  events.send(event);
}

/** Follows the daemon through every outage. Rejects when it refuses the token or this page. */
async function follow(): Promise<void> {
  connection.value = { state: 'Connecting' };
  await learnAccess();
  await listDisplays();
  const poll = setInterval(() => {
    if (document.hidden) return;
    // An outage or the rate limit may have swallowed the answer. A refusal also ends the events below.
    if (!access.value) learnAccess().catch(() => undefined);
    refresh();
  }, POLL_MS);
  try {
    for await (const event of client().events()) {
      if (event.type === 'hello') await learnAccess();
      hear(event);
    }
  } finally {
    clearInterval(poll);
  }
}

function askForToken(wasRefused: boolean): Promise<string> {
  access.value = undefined;
  return new Promise((signIn) => (connection.value = { state: 'Locked', wasRefused, signIn }));
}

export async function stayConnected(): Promise<void> {
  for (token.value = savedToken(); ; token.value = await askForToken(token.value !== undefined)) {
    try {
      await follow();
    } catch (error) {
      if (!(error instanceof LcdhubError)) throw error;
      if (error.code !== 'unauthorized') {
        connection.value = { state: 'Refused', outage: `${error.detail} Then reload this page.` };
        return;
      }
      saveToken(undefined);
    }
  }
}
