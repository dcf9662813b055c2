import { lstatSync, writeFileSync } from 'node:fs';
import { ConfigError, resolveConfig } from '../../../../config/load.js';
import { parseYaml } from '../../../../config/yaml.js';
import { VIRTUAL } from '../../../../drivers/bus/bus.js';
import { hex } from '../../../../drivers/bytes.js';
import { Failure } from '../../failure.js';
import type { DaemonOptions } from '../../options.js';
import { print, say } from '../../output.js';
import { checkBus } from '../doctor/i2c-settings.js';
import { findDevices, i2cDevice } from '../scan-bus.js';
import { choose, interactive } from '../terminal.js';
import { boardNamed, groveBacklight, pickAddress, pickBoard } from './board.js';
import { configText, type Plan } from './file.js';

export interface InitOptions extends DaemonOptions {
  id: string;
  size?: string;
  driver?: string;
  bus?: string;
  address?: string;
}

type Wiring = Omit<Plan, 'id' | 'size'>;

const USUAL_SIZE = '16x2';

export async function init(file: string, options: InitOptions): Promise<void> {
  const toOutput = file === '-';
  if (!toOutput && lstatSync(file, { throwIfNoEntry: false })) throw alreadyThere(file);
  const notes: string[] = [];
  const wiring = await findWiring(options, notes);
  const plan = await complete(
    { ...wiring, id: options.id, size: options.size ?? USUAL_SIZE },
    options,
    notes,
  );
  if (plan.bus !== VIRTUAL && plan.board.bus === 'i2c') {
    const worries = checkBus(plan.bus, [plan]).filter(({ level }) => level !== 'ok');
    notes.push(...worries.map(({ message, cure = '' }) => `${message} ${cure}`));
  }

  const text = configText(plan);
  const { id, board, bus, address, size } = plan;
  const result = { id, driver: board.name, bus, address, size, notes };
  if (toOutput) {
    print(options, { ...result, text }, text.trimEnd());
    if (!options.json) say(...notes);
    return;
  }
  create(file, text);
  const next = `lcdhub serve --config ${/^[\w/.-]+$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`}`;
  print(
    options,
    { ...result, file, next },
    `Wrote ${file}: display "${id}", a ${size} ${board.title} on ${bus}${address === undefined ? '' : ` at ${hex(address)}`}.`,
    ...notes,
    ...['', 'Start the daemon, and the display says "Ready":', `  ${next}`],
    ...['Then, in another terminal:', '  lcdhub write Hello, world', '  lcdhub test-pattern'],
  );
}

async function findWiring(options: InitOptions, notes: string[]): Promise<Wiring> {
  const given = options.driver === undefined ? undefined : boardNamed(options.driver);
  if (options.bus === VIRTUAL) {
    return { board: given ?? boardNamed('bv4618'), bus: VIRTUAL, address: undefined, options: {} };
  }
  if (given?.bus === 'serial' || options.bus?.match(/^\/dev\/(tty|serial)/)) {
    if (options.bus === undefined)
      throw new Failure('usage', 'Name the serial port, such as --bus /dev/ttyUSB0.');
    return { board: given ?? boardNamed('bv4618-serial'), bus: options.bus, address: undefined, options: {} };
  }
  if (options.address !== undefined && !/^(0x)?[0-7][\da-f]$/i.test(options.address)) {
    throw new Failure(
      'usage',
      'Give --address in hex and with 7 bits, as `lcdhub scan` prints it, such as 0x27.',
    );
  }
  const found = await findDevices(i2cDevice(options.bus), undefined, options);
  const { bus, devices, through } = found;
  const address =
    options.address === undefined ? await pickAddress(found, given) : Number.parseInt(options.address, 16);
  const { board, guessed } = given ? { board: given, guessed: false } : await pickBoard(address, devices);
  if (guessed)
    notes.push(`Guessed from the address: driver ${board.name}. If the board is another, change it first.`);
  if (!devices.some((device) => device.address === address))
    notes.push(`Nothing answers at ${hex(address)} now.`);
  if (through !== undefined)
    notes.push(`The daemon at ${through} made the scan. Stop it before you start another.`);
  return { board, bus, address, options: { backlightChip: groveBacklight(devices) } };
}

/** Adds what no scan can tell, and has the loader judge the result. */
async function complete(draft: Plan, { size }: InitOptions, notes: string[]): Promise<Plan> {
  const problem = problemWith(draft);
  if (problem !== undefined) throw new Failure('usage', problem);
  const plan = { ...draft, options: { ...draft.options } };
  if (size === undefined && interactive) {
    const question = 'How many columns and rows of characters, such as 16x2 or 20x4?';
    plan.size = await choose(question, USUAL_SIZE, (answer) => problemWith({ ...plan, size: answer }));
  } else if (size === undefined) {
    notes.push(
      `Guessed: size ${USUAL_SIZE}, which no scan can tell. If it has other columns and rows, change it.`,
    );
  }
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
