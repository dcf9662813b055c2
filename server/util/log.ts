import { pino, type Logger } from 'pino';
import type { ServerSettings } from '../../config/schema.js';

export async function createLogger({ logLevel, logFormat }: ServerSettings): Promise<Logger> {
  const readable = logFormat === 'pretty' || (logFormat === 'auto' && process.stdout.isTTY);
  if (!readable) return pino({ level: logLevel });
  const { build } = await import('pino-pretty');
  const ignore = 'pid,hostname,display,code,url';
  return pino(
    { level: logLevel },
    build({ sync: true, singleLine: true, translateTime: 'SYS:HH:MM:ss', ignore }),
  );
}
