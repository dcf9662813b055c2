import * as fs from 'node:fs';
import { open, readFile, rename } from 'node:fs/promises';
import { Server } from 'node:net';
import { basename, join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { openStore, readState, scratchDir, stateText } from './rig.js';

// Root ignores file modes and a test cannot fill a disk, so faults are injected here.
vi.mock('node:fs/promises', { spy: true });
const real = await vi.importActual('node:fs/promises');
const failure = (code) => Object.assign(new Error(code), { code });

let dir, file;
beforeEach(() => {
  vi.resetAllMocks();
  dir = scratchDir();
  file = join(dir, 'state.json');
});
const aside = (number) => fs.readFileSync(`${file}.set-aside-${number}`, 'utf8');

describe('saving', () => {
  it('gives the next run what this one had at shutdown, in a private file', async () => {
    const first = await openStore(dir);
    first.show('Hello', 'later');
    await first.store.close();
    expect(first.clock.pendingTimers).toBe(0);
    expect(fs.readdirSync(dir)).toEqual(['state.json']);
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
    const { store } = await openStore(dir);
    expect([store.saved('hall'), store.saved('constructor')]).toEqual([{ text: 'Hello' }, undefined]);
  });

  it('saves an urgent change within a second, even behind a lazy one', async () => {
    const { show, advance } = await openStore(dir);
    show('content', 'later');
    show('glyph', 'soon');
    show('glyph', 'later');
    await advance(999);
    expect(readState(dir).hall.text).toBe('glyph');
  });

  it('saves a flood of content once every 30 s', async () => {
    const { show, advance } = await openStore(dir);
    vi.mocked(rename).mockClear();
    for (let second = 0; second < 95; second++) {
      show(`${second}`, 'later');
      await advance(1000);
    }
    expect(rename).toHaveBeenCalledTimes(3);
    expect(readState(dir).hall.text).toBe('89');
  });

  it('writes nothing when nothing differs from the file', async () => {
    fs.writeFileSync(file, stateText({ hall: { text: 'same' } }));
    const { store, show, advance } = await openStore(dir);
    show('same');
    await advance(1000);
    await store.close();
    expect(open).not.toHaveBeenCalled();
  });

  it('syncs the draft, renames it, then syncs the directory', async () => {
    const { store, show } = await openStore(dir);
    const steps = [];
    vi.mocked(rename).mockImplementation((from, to) => (steps.push('rename'), real.rename(from, to)));
    vi.mocked(open).mockImplementation(async (path, ...rest) =>
      Object.assign(await real.open(path, ...rest), { sync: async () => steps.push(basename(path)) }),
    );
    show('x');
    await store.close();
    expect(steps).toEqual(['state.json.tmp', 'rename', basename(dir)]);
  });

  it('keeps displays that are no longer configured, and the last of an untracked one', async () => {
    fs.writeFileSync(file, stateText({ attic: { text: 'old' } }));
    const { store } = await openStore(dir);
    const live = { text: 'last' };
    store.track('hall', () => live);
    store.untrack('hall');
    live.text = 'too late';
    expect(store.saved('hall')).toEqual({ text: 'last' });
    await store.close();
    expect(readState(dir)).toEqual({ attic: { text: 'old' }, hall: { text: 'last' } });
  });
});

describe('a file that cannot be used', () => {
  it.each([
    ['empty', '', /corrupt/],
    ['cut off', '{"version":1,"displ', /corrupt/],
    ['not an object', 'null', /corrupt/],
    ['against the schema', stateText({ hall: { text: 5 } }), /damaged at displays\.hall\.text/],
    ['newer', '{"version":2,"panels":[]}', /newer lcdhub/],
  ])('is set aside when %s, beside an earlier one', async (_name, text, cause) => {
    fs.writeFileSync(file, text);
    fs.writeFileSync(`${file}.set-aside-1`, 'earlier');
    const { store, show, warnings } = await openStore(dir);
    expect(store.saved('hall')).toBeUndefined();
    show('new');
    await store.close();
    expect([aside(1), aside(2), readState(dir).hall.text]).toEqual(['earlier', text, 'new']);
    expect(warnings).toEqual([expect.stringMatching(cause)]);
  });

  it('is not overwritten while it can be neither read nor moved', async () => {
    const text = stateText({ hall: { text: 'precious' } });
    fs.writeFileSync(file, text);
    vi.mocked(readFile).mockRejectedValue(failure('EIO'));
    vi.mocked(rename).mockImplementation((from, to) =>
      from === file ? Promise.reject(failure('EPERM')) : real.rename(from, to),
    );
    const { show, advance, warnings } = await openStore(dir);
    show('new');
    await advance(1000);
    expect(fs.readFileSync(file, 'utf8')).toBe(text);
    expect(warnings).toEqual([expect.stringMatching(/could not be read \(EIO\) and cannot be moved/)]);

    vi.resetAllMocks();
    await advance(30_000);
    expect([aside(1), readState(dir).hall.text]).toEqual([text, 'new']);
  });
});

describe('a disk in trouble', () => {
  it.each(['ENOSPC', 'EROFS'])('warns once of %s, keeps the old file and retries', async (code) => {
    fs.writeFileSync(file, stateText({ hall: { text: 'old' } }));
    const { show, advance, warnings } = await openStore(dir);
    vi.mocked(open).mockImplementation(async (...args) =>
      Object.assign(await real.open(...args), { writeFile: () => Promise.reject(failure(code)) }),
    );
    show('new');
    for (let attempt = 0; attempt < 3; attempt++) await advance(30_000);
    expect(warnings).toEqual([expect.stringContaining(code)]);
    expect(readState(dir).hall.text).toBe('old');
    expect(fs.existsSync(`${file}.tmp`)).toBe(false);

    vi.resetAllMocks();
    await advance(30_000);
    expect(readState(dir).hall.text).toBe('new');
  });

  it('carries on without a directory, and spares the file on a volume that comes late', async () => {
    const volume = join(dir, 'volume');
    fs.writeFileSync(volume, 'in the way');
    const { show, advance, warnings } = await openStore(volume);
    show('new');
    await advance(1000);
    expect(warnings).toEqual([expect.stringMatching(/Cannot save state.*stateDir/)]);

    fs.rmSync(volume);
    fs.mkdirSync(volume);
    file = join(volume, 'state.json');
    fs.writeFileSync(file, stateText({}));
    await advance(30_000);
    expect([aside(1), readState(volume).hall.text]).toEqual([stateText({}), 'new']);
  });

  it('makes and locks the directory again after someone deletes it', async () => {
    const { show, advance } = await openStore(dir);
    fs.rmSync(dir, { recursive: true });
    show('new');
    await advance(1000);
    expect(readState(dir).hall.text).toBe('new');
    await expect(openStore(dir)).rejects.toThrow(/Another lcdhub/);
  });

  it('still saves on a file system that holds no sockets', async () => {
    const listen = vi.spyOn(Server.prototype, 'listen').mockImplementation(() => {
      throw failure('EPERM');
    });
    onTestFinished(() => listen.mockRestore());
    const { store, show, warnings } = await openStore(dir);
    show('new');
    await store.close();
    expect(readState(dir).hall.text).toBe('new');
    expect(warnings).toEqual([expect.stringContaining('Cannot lock')]);
  });
});
