import { arch, availableParallelism, cpus, loadavg, release, totalmem } from 'node:os';
import { Argument, Command } from 'commander';
import { format } from 'prettier';
import { failed, section } from './rig/report.js';
import { scoped } from './rig/scope.js';
import { displays } from './scenarios/displays.js';
import { drivers } from './scenarios/drivers.js';
import { fairness } from './scenarios/fairness.js';
import { flood } from './scenarios/flood.js';
import { gpio } from './scenarios/gpio.js';
import { idle } from './scenarios/idle.js';
import { keys } from './scenarios/keys.js';
import { lcdproc } from './scenarios/lcdproc.js';
import { limits } from './scenarios/limits.js';
import { peers } from './scenarios/peers.js';
import { soak } from './scenarios/soak.js';
import { start } from './scenarios/start.js';
import { subscribers } from './scenarios/subscribers.js';

/** Each gives a section of Markdown. */
const SCENARIOS = {
  lcdproc,
  peers,
  drivers,
  keys,
  flood,
  fairness,
  subscribers,
  displays,
  gpio,
  limits,
  idle,
  start,
  soak,
};

const command = new Command('npm run bench --')
  .addArgument(new Argument('[scenario...]', 'default: all').choices(Object.keys(SCENARIOS)))
  .option('--soak-minutes <minutes>', 'the length of the soak', Number, 10)
  .option('--only <pattern>', 'the rows of `limits`, `idle` or `keys` to run')
  .option('--quick', 'take few samples where a scenario can, only to see that it runs')
  .parse();
const options = command.opts();
if (!(options.soakMinutes >= 0.5)) command.error('--soak-minutes takes a number, 0.5 or more.');

const print = async (markdown) => console.log(await format(markdown, { parser: 'markdown' }));

await print(
  `Measured on ${new Date().toISOString().slice(0, 10)}: ${cpus()[0].model} (${arch()}), ` +
    `${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB, Linux ${release().split('-')[0]}, ` +
    `Node ${process.versions.node}. Load average before the run: ${loadavg()[0].toFixed(2)}.`,
);
for (const name of command.args.length > 0 ? command.args : Object.keys(SCENARIOS)) {
  const startedMs = performance.now();
  await print(await scoped(() => SCENARIOS[name](options)).catch((error) => section(name, failed(error))));
  console.error(`(${name} took ${Math.round((performance.now() - startedMs) / 1000)} s)\n`);
}
if (process.exitCode) console.error('The benchmark FAILED. See the errors above.');
