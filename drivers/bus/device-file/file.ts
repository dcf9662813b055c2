import { closeSync, constants, openSync, readSync } from 'node:fs';
import { constants as os } from 'node:os';
import { loadLibc, type Libc } from './libc.js';

const RECORDS_PER_READ = 64;

/** Positive, whether it comes from `fs` or from an ioctl. */
export function errnoOf(error: unknown): number {
  return Math.abs((error as NodeJS.ErrnoException).errno ?? 0);
}

/** An open character device. No call on it waits: a blocking read would hold a thread, and the process's exit. */
export class DeviceFile {
  private watcher: { close(): void } | undefined;

  private constructor(
    private fd: number,
    private readonly libc: Libc,
  ) {}

  static async open(path: string, access: number): Promise<DeviceFile> {
    const libc = await loadLibc();
    return new DeviceFile(openSync(path, access | constants.O_NONBLOCK | constants.O_NOCTTY), libc);
  }

  /** For a descriptor that an ioctl on this file has given. */
  adopt(fd: number): DeviceFile {
    return new DeviceFile(fd, this.libc);
  }

  ioctl(request: number, argument: Buffer | number): void {
    this.libc.ioctl(this.fd, request, argument);
  }

  /** Hands over records as they arrive, at no cost in between. The first error ends it. */
  listen(
    recordBytes: number,
    onRecords: (records: Buffer[]) => void,
    onError: (error: unknown) => void,
  ): void {
    const buffer = Buffer.alloc(recordBytes * RECORDS_PER_READ);
    // libuv makes a descriptor non-blocking when it begins to watch it.
    this.watcher = this.libc.watch(this.fd, () => {
      const length = this.watcher ? this.read(buffer, onError) : 0;
      const record = (_: unknown, n: number): Buffer =>
        buffer.subarray(n * recordBytes, (n + 1) * recordBytes);
      if (length > 0) onRecords(Array.from({ length: length / recordBytes }, record));
    });
  }

  close(): void {
    this.stopWatching();
    try {
      if (this.fd >= 0) closeSync(this.fd);
    } catch {
      // Linux frees the descriptor even when closing it fails.
    }
    this.fd = -1;
  }

  private read(buffer: Buffer, onError: (error: unknown) => void): number {
    try {
      const length = readSync(this.fd, buffer);
      if (length === 0) throw Object.assign(new Error('end of file'), { errno: os.errno.ENODEV });
      return length;
    } catch (error) {
      if (errnoOf(error) === os.errno.EAGAIN) return 0;
      this.stopWatching();
      onError(error);
      return 0;
    }
  }

  private stopWatching(): void {
    this.watcher?.close();
    this.watcher = undefined;
  }
}
