import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from 'pino';
import { assertWritable, codeOf, copyAside, moveAside, replaceFile } from './disk.js';
import { formatState, parseState, type Entries, type EntryReader } from './format.js';
import { lockDirectory, StateDirInUse, type Lock } from './lock.js';

/** A warning names this many damaged places. */
const MOST_NAMED = 5;

/** state.json and the lock on its directory. It replaces only a file that it has loaded or written. */
export class StateFile {
  private readonly path: string;
  private lock: Lock | undefined;
  private warnedOfNoLock = false;
  /** What is wrong with any file that is there now. */
  private unusable: string | undefined = 'appeared after start-up';
  /** A file that was loaded in part, until a copy of it is kept. */
  private damaged: { bytes: Uint8Array; places: string[] } | undefined;
  private bytes: Buffer | undefined;

  constructor(
    private readonly dir: string,
    private readonly log: Logger,
  ) {
    this.path = join(dir, 'state.json');
  }

  /** The file on disk differs from what was loaded from it. */
  get needsRewrite(): boolean {
    return this.bytes === undefined;
  }

  /** Makes the directory and locks it, unless that is done. */
  async claim(): Promise<void> {
    if (this.lock?.intact()) return;
    await this.release();
    await mkdir(this.dir, { recursive: true, mode: 0o700 });
    try {
      this.lock = await lockDirectory(this.dir);
    } catch (error) {
      if (error instanceof StateDirInUse) throw error;
      // FAT and some network shares hold files but no sockets; saving matters more than the lock.
      await assertWritable(this.dir);
      if (this.warnedOfNoLock) return;
      this.warnedOfNoLock = true;
      this.log.warn(
        `Cannot lock ${this.dir} (${codeOf(error)}). State is saved; see that no other lcdhub uses it.`,
      );
    }
  }

  async load<Entry>(readEntry: EntryReader<Entry>): Promise<Entries<Entry>> {
    this.bytes = await formatState(new Map());
    let bytes;
    try {
      bytes = await readFile(this.path);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') this.unusable = `could not be read (${codeOf(error)})`;
      return new Map();
    }
    const state = parseState(bytes, readEntry);
    this.unusable = typeof state === 'string' ? state : undefined;
    if (typeof state === 'string') return new Map();
    if (state.damage.length > 0) this.damaged = { bytes, places: state.damage };
    this.bytes = this.damaged ? undefined : await formatState(state.entries);
    return state.entries;
  }

  /** Keeps whatever was not loaded, before anything can replace it. */
  async setAsideUnusable(): Promise<void> {
    await this.keepDamaged();
    const { unusable } = this;
    if (unusable === undefined) return;
    const aside = await moveAside(this.path).catch((cause: unknown) => {
      throw new Error(`state.json ${unusable} and cannot be moved (${codeOf(cause)})`, { cause });
    });
    if (aside) this.log.warn(`${this.path} ${unusable}. It was not loaded, and is kept as ${aside}.`);
    this.unusable = undefined;
  }

  /** False if the file already holds these entries. */
  async save(entries: Entries<unknown>): Promise<boolean> {
    const bytes = await formatState(entries);
    if (this.bytes?.equals(bytes)) return false;
    await this.claim();
    await this.setAsideUnusable();
    // A failure after the rename leaves either text on the disk.
    this.bytes = undefined;
    await replaceFile(this.path, bytes);
    this.bytes = bytes;
    return true;
  }

  async release(): Promise<void> {
    await this.lock?.release();
    this.lock = undefined;
  }

  /** A copy, so that a power cut before the next save still finds the sound entries. */
  private async keepDamaged(): Promise<void> {
    if (!this.damaged) return;
    const { bytes, places } = this.damaged;
    const aside = await copyAside(this.path, bytes);
    this.damaged = undefined;
    const more = places.length > MOST_NAMED ? ` and ${places.length - MOST_NAMED} more` : '';
    this.log.warn(
      `${this.path} is damaged at ${places.slice(0, MOST_NAMED).join(', ')}${more}. ` +
        `Everything else is loaded, and the file as it was is kept as ${aside}.`,
    );
  }
}
