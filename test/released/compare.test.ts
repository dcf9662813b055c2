import { describe, expect, test } from 'vitest';
import { COMPARERS } from './compare.js';
import { excerpt, NARROWED, WIDENED } from './mutations.js';
import { RELEASES } from './releases.js';

const { read } = RELEASES.find(({ version }) => version === '0.1.0');

describe.each(Object.entries(COMPARERS))('the comparison of %s', (kind, compare) => {
  const released = excerpt(kind, read(kind));
  const text = JSON.stringify(released);
  function breaksAfter(change) {
    const changed = JSON.parse(text);
    change(changed);
    expect(JSON.stringify(changed)).not.toBe(text);
    return compare(released, changed);
  }

  test.each(NARROWED[kind].map(([change, finding]) => [finding, change]))('reports %s', (finding, change) => {
    expect(breaksAfter(change)).toContainEqual(expect.stringContaining(finding));
  });

  test.each(WIDENED[kind])('allows %s', (_, change) => {
    expect(breaksAfter(change)).toEqual([]);
  });
});
