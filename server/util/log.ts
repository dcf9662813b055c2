import { pino, type LevelWithSilent, type Logger } from 'pino';

export interface LogSettings {
  logLevel: LevelWithSilent;
  /** `auto` is pretty on a terminal and JSON elsewhere. */
  logFormat: 'auto' | 'json' | 'pretty';
}

export async function createLogger({ logLevel, logFormat }: LogSettings): Promise<Logger> {
  const readable = logFormat === 'pretty' || (logFormat === 'auto' && process.stdout.isTTY);
  if (!readable) return pino({ level: logLevel });
  const { build } = await import('pino-pretty');
  const ignore = 'pid,hostname,display,code,url';
  return pino(
    { level: logLevel },
    build({ sync: true, singleLine: true, translateTime: 'SYS:HH:MM:ss', ignore }),
  );
}
