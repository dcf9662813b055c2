import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { TSchema } from '@sinclair/typebox';
import type { Logger } from 'pino';
import { assertWritable, codeOf, replaceFile, setAside } from './disk.js';
import { formatState, parseState, type Entries } from './format.js';
import { lockDirectory, StateDirInUse, type Lock } from './lock.js';

/** state.json and the lock on its directory. It replaces only a file that it has loaded or written. */
export class StateFile {
  private readonly path: string;
  private lock: Lock | undefined;
  private warnedOfNoLock = false;
  /** What is wrong with any file that is there now. */
  private unusable: string | undefined = 'appeared after start-up';
  private text: string | undefined = formatState(new Map());

  constructor(
    private readonly dir: string,
    private readonly log: Logger,
  ) {
    this.path = join(dir, 'state.json');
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

  async load(entrySchema: TSchema): Promise<Entries> {
    let bytes;
    try {
      bytes = await readFile(this.path);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') this.unusable = `could not be read (${codeOf(error)})`;
      return new Map();
    }
    const state = parseState(bytes, entrySchema);
    this.unusable = typeof state === 'string' ? state : undefined;
    if (typeof state === 'string') return new Map();
    this.text = formatState(state);
    return state;
  }

  async setAsideUnusable(): Promise<void> {
    const { unusable } = this;
    if (unusable === undefined) return;
    const aside = await setAside(this.path).catch((cause: unknown) => {
      throw new Error(`state.json ${unusable} and cannot be moved (${codeOf(cause)})`, { cause });
    });
    if (aside) this.log.warn(`${this.path} ${unusable}. It was not loaded, and is kept as ${aside}.`);
    this.unusable = undefined;
  }

  /** False if the file already holds these entries. */
  async save(entries: Entries): Promise<boolean> {
    const text = formatState(entries);
    if (text === this.text) return false;
    await this.claim();
    await this.setAsideUnusable();
    // A failure after the rename leaves either text on the disk.
    this.text = undefined;
    await replaceFile(this.path, text);
    this.text = text;
    return true;
  }

  async release(): Promise<void> {
    await this.lock?.release();
    this.lock = undefined;
  }
}
