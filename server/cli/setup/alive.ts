import { get as httpGet } from 'node:http';
import { get as httpsGet } from 'node:https';

const TIMEOUT_MS = 3000;

/** Why `/healthz` does not answer there, or undefined if it does. */
export function whyNotAlive(url: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    // A certificate seldom names the loopback address, and nothing secret is sent or learnt.
    const options = { rejectUnauthorized: false, agent: false, signal: AbortSignal.timeout(TIMEOUT_MS) };
    (url.startsWith('https') ? httpsGet : httpGet)(`${url}/healthz`, options, (response) => {
      const { statusCode = 0, headers } = response;
      response.destroy();
      // A daemon that limits the rate is alive.
      const ours = [200, 429].includes(statusCode) && headers['content-type']?.includes('json');
      resolve(ours ? undefined : `HTTP ${statusCode}`);
    }).on('error', ({ code = 'failed' }: NodeJS.ErrnoException) => {
      resolve(code === 'ABORT_ERR' ? 'timed out' : code);
    });
  });
}
