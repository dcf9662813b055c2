// Saves a large state without pause in the directory that it is given, and prints a line for each snapshot.
import { argv, stdout } from 'node:process';
import { setImmediate } from 'node:timers';
import { Store } from '../../dist/server/store/store.js';

const clock = { now: () => 0, after: (_ms, callback) => (setImmediate(callback), { cancel() {} }) };
const store = await Store.open({ dir: argv[2], readEntry: (entry) => entry, clock, log: { warn() {} } });
let count = 0;
store.track('hall', () => {
  stdout.write('saving\n');
  store.changed('soon');
  return { text: `${++count} `.repeat(200_000) };
});
store.changed('soon');
