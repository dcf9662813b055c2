import { setTimeout as sleep } from 'node:timers/promises';
import { roms, type Rom } from '../../../drivers/roms.js';
import type { Display } from '../../client/index.js';
import { interruption, target } from '../connect.js';
import { Failure } from '../failure.js';
import type { DisplayOptions } from '../options.js';
import { boxed, print, say, table } from '../output.js';
import { withOverlay } from './overlay.js';
import { romTest, UNLISTED } from './rom-test.js';
import { interactive, readLine } from './terminal.js';

export interface TestPatternOptions extends DisplayOptions {
  time?: number;
  config?: string;
}

interface Pattern {
  rows: string[];
  advice: string[];
  json: object;
}

const UNATTENDED_MS = 10_000;

export async function testPattern(only: string | undefined, options: TestPatternOptions): Promise<void> {
  const on = await target(options);
  const display = await on.client.call('getDisplay', { display: on.display });
  if (!display.settings.power) {
    throw new Failure('failed', `Display ${display.id} is switched off. Set power to true in its settings.`);
  }
  const signal = interruption();
  await withOverlay(on, async (show) => {
    for (const name of only === undefined ? ['geometry', 'rom'] : [only]) {
      const { rows, advice, json } =
        name === 'rom' ? await romPattern(display, options) : geometryPattern(display);
      await show(rows);
      print(options, { pattern: name, ...json }, ...advice, '');
      if (interactive && options.time === undefined) await readLine('Press Enter to go on. ', signal);
      else await sleep(options.time ?? UNATTENDED_MS, undefined, { signal }).catch(() => undefined);
      signal.throwIfAborted();
    }
  });
  if (interactive) say('The display shows its own content again.');
}

function geometryPattern({ id, cols, rows: count, rom }: Display): Pattern {
  const ruler = '1234567890'.repeat(4).slice(0, Math.max(0, cols - 2));
  const rows = Array.from('ABCDEFGH'.slice(0, count), (letter) => (letter + ruler + letter).slice(0, cols));
  if (rom === roms.font.name) {
    const advice = [
      `With size: ${cols}x${count}, this should be in the middle of the glass:`,
      ...boxed(rows),
      `Squashed, stretched or ragged: set displays.${id}.pixels the other way. Upside down: set flip.`,
      'Nothing, random dots or a stripe along one edge: try the other driver of ssd1306 and sh1106.',
    ];
    return { rows, advice, json: { lines: rows } };
  }
  const advice = [
    `With size: ${cols}x${count}, this should fill the glass from corner to corner:`,
    ...boxed(rows),
    `Cut off, shifted or with room to spare: count the columns and rows, and set displays.${id}.size.`,
    ...(cols === 16 && count === 1
      ? ['Only the left half: set split the other way (it is true by default).']
      : []),
    'Nothing, or only blocks: turn the contrast screw or set the contrast. On a backpack, try other pins.',
  ];
  return { rows, advice, json: { lines: rows } };
}

async function romPattern(display: Display, options: TestPatternOptions): Promise<Pattern> {
  const configured = await romOf(display, options.config);
  if (configured === roms.font) {
    const advice = [`Display ${display.id} has no ROM to choose: lcdhub draws all of its characters.`];
    return { rows: ['No ROM'], advice, json: { codes: [], configured: configured.name, looks: [] } };
  }
  const { codes, text, looks } = romTest(configured);
  const choices = looks.map(({ rom, shows }) => [
    `  ${Array.from(shows).join(' ')}`,
    `rom: ${rom}`,
    rom === configured.name ? '(as now)' : '',
  ]);
  const advice = [
    `Find the ${codes.length} characters on the glass in this list, and put that setting under displays.${display.id}:`,
    ...table(choices),
    `A ${UNLISTED} stands for any character, or for none.`,
    'Anything else is another ROM: describe it in a ROM file (see docs/reference/configuration.md).',
  ];
  const rows = display.rows > 1 ? [text, 'ROM test'] : [text];
  return { rows, advice, json: { codes, configured: configured.name, looks } };
}

/** The API gives only a ROM file's name, so its table has to come from the config. */
async function romOf({ id, rom: name }: Display, file: string | undefined): Promise<Rom> {
  const builtIn = Object.values(roms).find((rom) => rom.name === name);
  if (builtIn) return builtIn;
  const { configFile, daemonConfig } = await import('./local.js');
  const { displays } = daemonConfig(configFile(file));
  const rom = displays.find((display) => display.id === id)?.rom;
  if (rom?.name === name) return rom;
  throw new Failure(
    'usage',
    `Display ${id} uses the ROM file ${name}. Give the daemon's config with --config.`,
  );
}
