import { hex } from '../../../drivers/bytes.js';
import type { Display } from '../../client/index.js';
import { connect, eventsOf, interruption, outage, target, type Target } from '../connect.js';
import { variable, type DaemonOptions, type DisplayOptions } from '../options.js';
import { boxed, print, printable, say, table } from '../output.js';

export interface ShowOptions extends DisplayOptions {
  watch?: boolean;
}

// ECMA-48 and xterm sequences. The watch uses the alternate screen, with the cursor hidden.
const ENTER = '\x1b[?1049h\x1b[?25l';
const LEAVE = '\x1b[?25h\x1b[?1049l';
const HOME = '\x1b[H';
const CLEAR_ROW = '\x1b[K';
const CLEAR_BELOW = '\x1b[J';
const LIT = '\x1b[38;5;16;48;5;148m';
const DARK = '\x1b[38;5;246;48;5;235m';
const OLED = '\x1b[38;5;195;48;5;16m';
const PLAIN = '\x1b[0m';

export async function list(options: DaemonOptions): Promise<void> {
  const displays = await connect(options).displays();
  const rows = displays.map(({ id, driver, cols, rows, bus, address, status }) => {
    return [id, driver, `${cols}x${rows}`, bus, address === undefined ? '' : hex(address), status];
  });
  const remarks = displays.flatMap((display) => remarksOn(display).map((text) => `${display.id}: ${text}`));
  print(
    options,
    { displays },
    ...table([['ID', 'DRIVER', 'SIZE', 'BUS', 'ADDRESS', 'STATUS'], ...rows]),
    ...remarks,
  );
}

export async function show(options: ShowOptions): Promise<void> {
  const from = await target(options);
  if (options.watch) return watch(from, options);
  const display = await from.client.call('getDisplay', { display: from.display });
  printDisplay(options, display);
}

/** `print` would spell out the colour codes. */
function printDisplay(options: ShowOptions, display: Display): void {
  if (options.json) print(options, display);
  else process.stdout.write(`${draw(display).join('\n')}\n`);
}

async function watch(from: Target, options: ShowOptions): Promise<void> {
  const inPlace = process.stdout.isTTY && !options.json;
  let display: Display | undefined;
  try {
    for await (const event of eventsOf(from, { types: ['frame', 'status'], signal: interruption() })) {
      if (event.type === 'gap') continue;
      if (event.type === 'hello') {
        if (inPlace && !display) process.stdout.write(ENTER);
        display = event.displays[0];
      } else if (display && event.type === 'frame') {
        const { revision, lines, screen, lit, settings } = event;
        // The hints of the snapshot may no longer hold once another screen shows.
        const hints = screen === display.screen ? display.hints : [];
        display = { ...display, revision, lines, screen, lit, settings, hints, paused: false };
      } else if (display && event.type === 'status') {
        display = { ...display, status: event.status, error: event.error };
      }
      if (!display) continue;
      const notice = event.type === 'disconnected' ? outage(event) : undefined;
      if (inPlace) {
        const lines = [...draw(display), '', notice ?? 'Ctrl-C ends this.'];
        process.stdout.write(HOME + lines.join(`${CLEAR_ROW}\n`) + CLEAR_BELOW);
      } else if (notice) say(notice);
      else printDisplay(options, display);
    }
  } finally {
    if (inPlace && display) process.stdout.write(LEAVE);
  }
}

function draw(display: Display): string[] {
  const {
    id,
    cols,
    rows,
    status,
    lit,
    settings,
    lines,
    screen,
    capabilities: { oled },
  } = display;
  const coloured = process.stdout.isTTY && !variable('NO_COLOR');
  const paint = (row: string): string => (coloured ? (oled ? OLED : lit ? LIT : DARK) + row + PLAIN : row);
  const facts = [
    `${cols}x${rows}`,
    status,
    screen && `screen ${screen}`,
    !lit && 'backlight off',
    !settings.power && 'power off',
  ];
  const glass = settings.power && (lit || !oled) ? lines : lines.map(() => ' '.repeat(cols));
  const below = [`${id}: ${facts.filter(Boolean).join(', ')}`, ...remarksOn(display)];
  return [...boxed(glass.map(printable), paint), ...below.map(printable)];
}

function remarksOn({ error, paused, warnings, hints }: Display): string[] {
  return [
    ...(error ? [`${error.message} ${error.cure}`] : []),
    ...(paused ? ['A device command has drawn on the display. The next write resumes painting.'] : []),
    ...warnings,
    ...hints,
  ];
}
