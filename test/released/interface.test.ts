import { beforeAll, describe, expect, test } from 'vitest';
import { COMPARERS } from './compare.js';
import { EXCEPTIONS } from './exceptions.js';
import { RELEASES } from './releases.js';
import { ROOT, survey } from './survey/index.js';

const KINDS = Object.keys(COMPARERS);
const accepted = EXCEPTIONS.map(({ finding }) => finding);

let today;
beforeAll(async () => {
  today = await survey(ROOT);
});
const breaksOf = ({ read }, kind) => COMPARERS[kind](read(kind), today[kind]);

describe.each(RELEASES)('a program written against $version', (release) => {
  test.each(KINDS)('finds nothing removed or narrowed in %s', (kind) => {
    const breaks = breaksOf(release, kind).filter((finding) => !accepted.includes(finding));
    expect(breaks, 'Restore these, or give a reason in test/released/exceptions.ts').toEqual([]);
  });
});

test('each exception has a reason, and is still needed', () => {
  const isFound = (finding) =>
    RELEASES.some((release) => KINDS.some((kind) => breaksOf(release, kind).includes(finding)));
  expect(EXCEPTIONS.filter(({ finding, reason }) => !reason || !isFound(finding))).toEqual([]);
});
