import type { Socket } from 'node:net';
import type { Logger } from 'pino';
import type { Turns } from '../../util/turns.js';
import type { Client } from './client.js';
import { execute } from './commands/index.js';
import { encodingWarning } from './encoding.js';
import { CAPS } from './limits.js';
import type { LcdprocServer } from './server.js';

/** How HTTP and TLS begin. Without this, any web page could post commands to the port. */
const FROM_BROWSER = /^(?:[A-Z]+ (?:[/*]|\S+ HTTP\/)|[Hh]ost:)/;
const TLS_HANDSHAKE = '\x16\x03';

/** Cuts one socket's input into lines, and sends the replies. */
export class ClientSocket {
  private readonly client: Client;
  /** The line so far. It stops growing once it is too long. */
  private line = '';
  private unsent = '';
  private closed = false;
  private warned = false;

  constructor(
    private readonly socket: Socket,
    private readonly server: LcdprocServer,
    private readonly log: Logger,
    private readonly turns: Turns,
  ) {
    this.client = server.join(
      { send: this.send.bind(this), close: this.close.bind(this) },
      socket.remoteAddress,
    );
  }

  start(): void {
    const { socket, turns } = this;
    socket.setEncoding('latin1');
    socket.on('data', (chunk: string) => {
      turns.run(socket, 'lcdproc', () => void turns.finish(socket, this.read(chunk)));
    });
    socket.on('end', () => {
      turns.run(socket, 'lcdproc', this.close.bind(this));
    });
    // A `close` event follows every error, and is handled below.
    socket.on('error', () => undefined);
    socket.on('close', this.close.bind(this));
  }

  private *read(chunk: string): Generator<void> {
    for (const [index, piece] of chunk.split(/[\n\r\0]/).entries()) {
      if (index > 0) this.endLine();
      if (this.closed) return;
      if (this.line.length <= CAPS.lineBytes) this.line += piece;
      yield;
    }
  }

  private endLine(): void {
    const { line } = this;
    this.line = '';
    if (FROM_BROWSER.test(line) || line.startsWith(TLS_HANDSHAKE)) {
      this.log.debug('An HTTP request came to the LCDproc port, and its connection was closed.');
      this.close();
    } else if (line.length > CAPS.lineBytes)
      this.client.complain(`Line is longer than ${CAPS.lineBytes} bytes`);
    else if (line !== '') this.run(line);
  }

  private run(line: string): void {
    const warning = this.server.warnedOfEncoding
      ? undefined
      : encodingWarning(line, this.server.config.encoding);
    if (warning) {
      this.server.warnedOfEncoding = true;
      this.log.warn(warning);
    }
    try {
      execute(line, this.client, this.server);
    } catch (error) {
      this.log.error({ err: error }, 'An LCDproc command failed unexpectedly');
      this.client.complain('This is a fault in lcdhub; its log has the details');
    }
  }

  private send(line: string): void {
    if (this.closed) return;
    // Scripts that only ever write are common, so such a client loses its replies and keeps its screens.
    if (this.socket.writableLength > CAPS.unsentBytes) {
      if (!this.warned) this.log.warn('An LCDproc client does not read its replies, so they are dropped.');
      this.warned = true;
      return;
    }
    if (this.unsent === '') queueMicrotask(this.flush.bind(this));
    this.unsent += `${line}\n`;
  }

  private flush(): void {
    if (this.unsent !== '' && this.socket.writable) this.socket.write(this.unsent, 'latin1');
    this.unsent = '';
  }

  private close(): void {
    if (this.closed) return;
    this.closed = true;
    this.flush();
    this.server.leave(this.client);
    // Waiting for a client that does not read would hold its place for good.
    if (this.socket.writableLength > 0) this.socket.destroy();
    else this.socket.destroySoon();
  }
}
