import { signal } from '@preact/signals';

export const TABS = [
  'write',
  'design',
  'screens',
  'values',
  'prompts',
  'glyphs',
  'system',
  'events',
] as const;
export type Tab = (typeof TABS)[number];

interface Route {
  display: string;
  tab: Tab;
}

function readUrl(): Route {
  const [, display = '', tab] = location.hash.split('/');
  return { display, tab: TABS.find((known) => known === tab) ?? 'write' };
}

/** What the URL's fragment holds, such as `#/hall/design`. */
export const route = signal(readUrl());
addEventListener('hashchange', () => (route.value = readUrl()));

export function linkTo(change: Partial<Route>): string {
  const { display, tab } = { ...route.value, ...change };
  return tab === 'write' ? `#/${display}` : `#/${display}/${tab}`;
}

/** Leaves no entry in the browser's history. */
export function replaceRoute(change: Partial<Route>): void {
  history.replaceState(null, '', linkTo(change));
  route.value = { ...route.value, ...change };
}
