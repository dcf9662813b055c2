import { lstatSync, writeFileSync } from 'node:fs';
import { ConfigError, resolveConfig } from '../../../../config/load.js';
import { parseYaml } from '../../../../config/yaml.js';
import { VIRTUAL } from '../../../../drivers/bus/bus.js';
import { hex } from '../../../../drivers/bytes.js';
import { Failure } from '../../failure.js';
import { print, say } from '../../output.js';
import { checkBus } from '../doctor/i2c-settings.js';
import { choose, interactive } from '../terminal.js';
import { configText, type Plan } from './file.js';
import { sized, usualSize } from './size.js';
import { findWiring, type WiringOptions } from './wiring.js';

export interface InitOptions extends WiringOptions {
  id: string;
  size?: string;
  /** The path of an LCDd.conf. */
  from?: string;
}

/** A config that is ready to be written. */
interface Made {
  plan: Omit<Plan, 'options'>;
  text: string;
  notes: string[];
  /** More for the JSON result, and the same for people. */
  details?: { fields: object; lines: string[] };
  /** What to do next, around the command that starts the daemon. */
  advice: (serve: string) => string[];
}

export async function init(file: string, options: InitOptions): Promise<void> {
  const toOutput = file === '-';
  if (!toOutput && lstatSync(file, { throwIfNoEntry: false })) throw alreadyThere(file);
  const { plan, text, notes, details, advice } = await (options.from === undefined
    ? fromScan(options)
    : fromLcdd(options.from, options));

  const { id, board, bus, address, size } = plan;
  const result = { id, driver: board.name, bus, address, size, notes, ...details?.fields };
  const remarks = [...notes, ...(details?.lines ?? [])];
  if (toOutput) {
    print(options, { ...result, text }, text.trimEnd());
    if (!options.json) say(...remarks);
    return;
  }
  create(file, text);
  const next = `lcdhub serve --config ${/^[\w/.-]+$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`}`;
  print(
    options,
    { ...result, file, next },
    `Wrote ${file}: display "${id}", a ${size} ${board.title} on ${bus}${address === undefined ? '' : ` at ${hex(address)}`}.`,
    ...remarks,
    '',
    ...advice(`  ${next}`),
  );
}

async function fromScan(options: InitOptions): Promise<Made> {
  const notes: string[] = [];
  const wiring = await findWiring(options, notes);
  const plan = await complete({ ...wiring, id: options.id }, options, notes);
  if (plan.bus !== VIRTUAL && plan.board.bus === 'i2c') {
    const worries = checkBus(plan.bus, [{ subject: plan.id, model: plan.board, bus: plan.bus }]).filter(
      ({ level }) => level !== 'ok',
    );
    notes.push(...worries.map(({ message, cure = '' }) => `${message} ${cure}`));
  }
  const advice = (serve: string): string[] => [
    ...["Start the daemon, and the display shows this machine's name and address:", serve],
    ...['Then, in another terminal:', '  lcdhub write Hello, world', '  lcdhub test-pattern'],
  ];
  return { plan, text: configText(plan), notes, advice };
}

/** It touches no bus, since LCDd may still be driving the display. */
async function fromLcdd(path: string, options: InitOptions): Promise<Made> {
  const { importLcdd, leftLines } = await import('./lcdd/index.js');
  const { text, display, left, notes } = importLcdd(path, options);
  const { id, board, bus, address, geometry } = display;
  const notCarried = left.map(({ section, name, line, why }) => ({ section, name, line, why }));
  const advice = (serve: string): string[] => [
    'Stop LCDd, which holds the display and the port, and start the daemon:',
    '  sudo systemctl disable --now lcdproc',
    serve,
  ];
  const plan = { id, board, bus, address, size: `${geometry.cols}x${geometry.rows}` };
  return { plan, text, notes, details: { fields: { notCarried }, lines: leftLines(left) }, advice };
}

/** Adds what no scan can tell, and has the loader judge the result. */
async function complete(draft: Omit<Plan, 'size'>, { size }: InitOptions, notes: string[]): Promise<Plan> {
  const usual = usualSize(draft);
  let plan = sized(draft, size ?? usual);
  const problem = problemWith(plan);
  if (problem !== undefined) throw new Failure('usage', problem);
  // A model has one size.
  const isOpen = size === undefined && draft.options.model === undefined;
  if (isOpen && interactive) {
    const question = 'How many columns and rows of characters, such as 16x2 or 20x4?';
    plan = sized(draft, await choose(question, usual, (answer) => problemWith(sized(draft, answer))));
  } else if (isOpen) {
    notes.push(
      `Guessed: size ${usual}, which no scan can tell. If it has other columns and rows, change it.`,
    );
  }
  if (plan.board.name === 'ssd1306')
    notes.push('Guessed: 128x64 pixels. For the narrow panel, set pixels to 128x32 and size to 21x4.');
  if (!('supplyVolts' in plan.board.options.properties)) return plan;
  if (interactive) {
    plan.options.supplyVolts = await choose('Is it powered with 3.3 or 5 volts?', '3.3', (supplyVolts) =>
      problemWith({ ...plan, options: { supplyVolts } }),
    );
  } else {
    notes.push(
      'Guessed: a 3.3 V supply. On 5 V, set supplyVolts to 5 before you start, so that the booster stays off.',
    );
  }
  return plan;
}

function problemWith(plan: Plan): string | undefined {
  try {
    resolveConfig(parseYaml(configText(plan)).value);
    return undefined;
  } catch (error) {
    if (error instanceof ConfigError) return error.message;
    throw error;
  }
}

function alreadyThere(file: string): Failure {
  return new Failure(
    'failed',
    `${file} exists, and is left as it is. Name another file, or - to print the config.`,
  );
}

function create(file: string, text: string): void {
  try {
    writeFileSync(file, text, { flag: 'wx' });
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST') throw alreadyThere(file);
    throw new Failure(
      'failed',
      `Cannot create ${file} (${code}). Name a file in a folder that this user can write to.`,
    );
  }
}
