import { open, stat } from 'node:fs/promises';
import type { Clock } from '../../drivers/clock.js';
import type { ValueSource } from '../display/source-config.js';
import { charsetOf, DecodeError, decodeText } from '../text/decode.js';
import { Alarm } from '../util/alarm.js';
import { CallError, httpCall } from '../util/http-call.js';
import { parseValue } from './parse.js';
import type { Values } from './values.js';

const LARGEST_FILE_BYTES = 256 * 1024;
/** After a failure, as when the network is not yet up at boot, it tries sooner than `everyMs`. */
const FIRST_RETRY_MS = 5000;

type Polled = Exclude<ValueSource, { kind: 'topic' }>;

/** Reads one value from its URL or file, again and again. Two reads of it never overlap. */
export class Fetcher {
  private readonly alarm: Alarm;
  private readonly stopped = new AbortController();
  private retryMs = FIRST_RETRY_MS;

  constructor(
    private readonly name: string,
    private readonly source: Polled,
    private readonly values: Values,
    private readonly clock: Clock,
  ) {
    this.alarm = new Alarm(clock, () => void this.fetch());
    void this.fetch();
  }

  stop(): void {
    this.stopped.abort();
    this.alarm.set(Infinity);
  }

  private async fetch(): Promise<void> {
    const { name, source, values, clock } = this;
    const startedMs = clock.now();
    const outcome = await (source.kind === 'url' ? this.readUrl(source) : this.readFile(source)).then(
      (text) => ({ value: parseValue(text) }),
      (error: unknown) => ({ cause: explain(error) }),
    );
    if (this.stopped.signal.aborted) return;
    if ('value' in outcome) {
      this.retryMs = FIRST_RETRY_MS;
      this.alarm.set(startedMs + source.everyMs);
      values.fetched(name, outcome.value);
    } else {
      this.alarm.set(clock.now() + Math.min(this.retryMs, source.everyMs));
      this.retryMs *= 2;
      values.failed(name, outcome.cause);
    }
  }

  private async readUrl(source: Extract<Polled, { kind: 'url' }>): Promise<string> {
    const { status, type, bytes } = await httpCall(source, this.clock, this.stopped.signal);
    if (status >= 300 && status < 400)
      throw new FetchError(`The URL redirects (HTTP ${status}). Put the one that it leads to in the config.`);
    if (status >= 400)
      throw new FetchError(`The server answered HTTP ${status}. Check the URL and its headers.`);
    return decodeText(bytes, charsetOf(type));
  }

  private async readFile({ file, timeoutMs }: Extract<Polled, { kind: 'file' }>): Promise<string> {
    // A read cannot be cancelled, so a late one is reported and then waited for.
    const timer = this.clock.after(timeoutMs, () => {
      if (!this.stopped.signal.aborted)
        this.values.failed(this.name, 'The file did not answer in time. Check its device.');
    });
    try {
      // Opening a pipe or a device could wait for ever, and hold one of the threads that the buses need.
      if (!(await stat(file)).isFile()) throw new FetchError('It is not a plain file. Check the path.');
      const handle = await open(file);
      const bytes = Buffer.concat(await handle.createReadStream({ end: LARGEST_FILE_BYTES }).toArray());
      if (bytes.length > LARGEST_FILE_BYTES)
        throw new FetchError(`The file is over ${LARGEST_FILE_BYTES / 1024} KiB. Name a smaller one.`);
      return decodeText(bytes);
    } finally {
      timer.cancel();
    }
  }
}

class FetchError extends Error {}

function explain(error: unknown): string {
  if (error instanceof FetchError) return error.message;
  if (error instanceof CallError)
    return `The request failed: ${error.message}. Check the URL and its server.`;
  if (error instanceof DecodeError) return `It cannot be read: ${error.message}`;
  const { code = 'unknown' } = error as NodeJS.ErrnoException;
  if (code === 'EACCES') return "Permission is denied. Let the daemon's user read the file.";
  return `${code === 'ENOENT' ? 'There is no such file' : `The file cannot be read (${code})`}. Check the path.`;
}
