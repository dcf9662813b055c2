import { onBus, testDaemon } from '../support/daemon.js';

/** The answer to GET /metrics of a daemon that has shown some text. */
export async function scrape(): Promise<string> {
  const { write, call } = await testDaemon({ displays: { hall: onBus('bv4618') } });
  await write('PUT', '~/text', { text: 'Hello' });
  return call('GET', '/metrics');
}
