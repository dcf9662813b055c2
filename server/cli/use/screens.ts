import type { Receipt, Screen } from '../../client/index.js';
import { target, type Target } from '../connect.js';
import type { DisplayOptions } from '../options.js';
import { print, table } from '../output.js';
import type { WriteOptions } from './write-options.js';

const LONGEST_EXCERPT = 40;

export function putScreen(
  { client, display }: Pick<Target, 'client' | 'display'>,
  content: string | string[],
  options: WriteOptions,
): Promise<Receipt> {
  const { screen: name = '', priority, ttl, align, overflow, wait } = options;
  const filling = options.template
    ? { template: [content].flat().join('\n') }
    : Array.isArray(content)
      ? { lines: content }
      : { text: content };
  return client.call('screen', { display, name, priority, ttlMs: ttl, align, overflow, wait, ...filling });
}

function excerptOf({ widgets }: Screen): string {
  const parts = widgets.map((widget) =>
    'text' in widget ? widget.text : 'template' in widget ? widget.template : `(${widget.type})`,
  );
  return Array.from(parts.join(' ').replace(/\s+/g, ' ').trim()).slice(0, LONGEST_EXCERPT).join('');
}

export async function screens(options: DisplayOptions): Promise<void> {
  const { client, display } = await target(options);
  const listing = await client.call('listScreens', { display });
  const ranked = listing.screens.toSorted((a, b) => a.rank - b.rank);
  const rows = listing.screens.map((screen) => {
    const { name, priority, ttlMs, visible } = screen;
    return [
      name,
      String(priority),
      ttlMs === undefined ? '' : `${ttlMs / 1000}s`,
      visible ? 'yes' : '',
      excerptOf(screen),
    ];
  });
  const errors = listing.screens.flatMap(({ name, error }) => (error ? `${name}: ${error}` : []));
  const reasons = ranked.flatMap(({ name, why }) =>
    why.code === 'showing' || why.code === 'blank' ? [] : `${name}: ${why.message}`,
  );
  const listed = table([['NAME', 'PRIORITY', 'TTL', 'VISIBLE', 'CONTENT'], ...rows]);
  print(options, listing, ...listed, ...errors, ...reasons, ...listing.hints);
}
