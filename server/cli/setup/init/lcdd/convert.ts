import { ConfigError, resolveConfig } from '../../../../../config/load.js';
import { parseYaml } from '../../../../../config/yaml.js';
import { keypadModels } from '../../../../../drivers/registry.js';
import type { DisplayConfig } from '../../../../display/config.js';
import { listOf, quoted } from '../../../../validation/wording.js';
import { cannotImport, type DriverReader, type Overrides } from './draft.js';
import { readHd44780 } from './hd44780.js';
import { parseIni, type Entry } from './ini.js';
import { keypadEntry, listenerKeys, readLinuxInput } from './keys.js';
import { leftLines, yamlOf, type Left } from './report.js';
import { isSame, Section } from './section.js';
import { readCrystalfontz, readMatrixOrbital } from './serial.js';
import { readServer } from './server.js';

const READERS: Record<string, DriverReader> = {
  hd44780: readHd44780,
  MtxOrb: readMatrixOrbital,
  CFontzPacket: readCrystalfontz,
};
const SHARED = Object.keys(READERS);
const INPUT = 'linux_input';

export interface Imported {
  /** The config file, which has passed the loader. */
  text: string;
  display: DisplayConfig;
  left: Left[];
  /** What was guessed. */
  notes: string[];
}

/** From the text of an LCDd.conf to that of a config. `driver` stands in for the file's `Driver`, as LCDd's -d does. */
export function convert(conf: string, given: Overrides & { id: string; driver?: string }): Imported {
  const { entries, unreadable } = parseIni(conf);
  const [server, menu] = [new Section('server', entries), new Section('menu', entries)];
  const { section, read, input } = chooseDrivers(server, entries, given.driver);
  const notes: string[] = [];
  const draft = read(section, given, notes);
  // What [server] means depends on the size and on the board's controls, so the loader works those out first.
  const bare = check(yamlOf({ displays: { [given.id]: draft.display } }, []));
  if (given.address !== undefined && bare.address === undefined)
    throw cannotImport('Only an I2C board has an --address.');

  const keypads = [draft.keypad, input && readLinuxInput(input, given)].filter(
    (keypad) => keypad !== undefined,
  );
  const keypad = keypads.map((one) => {
    const model = keypadModels.find(({ name }) => name === one.settings.driver);
    return keypadEntry(one, model ? model.keyMap({}) : bare.keypads[0]?.map);
  });
  const { display, listener } = readServer(server, bare);
  const keys = listenerKeys(server, menu, keypads);
  menu.leaveIfOn('PermissiveGoto', 'A client can open only its own menus.');

  const sections = [server, menu, section, ...(input ? [input] : [])];
  const broken = unreadable
    .filter((entry) => entry.section === '' || sections.some(({ name }) => isSame(name, entry.section)))
    .map((entry) => ({
      ...entry,
      name: entry.name || quoted(entry.value),
      why: 'This line is not Name=value, with its quotes closed.',
    }));
  const left = [...sections.flatMap((one) => one.left()), ...broken].sort((a, b) => a.line - b.line);
  const ownKeys = keypad.every((entry) => entry === true)
    ? undefined
    : keypad.length > 1
      ? keypad
      : keypad[0];
  const document = {
    version: 1,
    displays: { [given.id]: { ...draft.display, keypad: ownKeys, ...display } },
    lcdproc: { ...listener, encoding: draft.encoding, ...keys },
  };
  const text = yamlOf(document, [...notes, ...leftLines(left)]);
  return { text, display: check(text), left, notes };
}

function chooseDrivers(
  server: Section,
  entries: Entry[],
  wanted: string | undefined,
): { section: Section; read: DriverReader; input: Section | undefined } {
  const listed = server.list('Driver');
  const names = wanted === undefined ? listed.map(({ value }) => value) : [wanted];
  // A section may have any name, if its `File` says which driver it is for.
  const moduleOf = (name: string): string =>
    new Section(name, entries).text('File')?.replace(/^.*\/|\.so$/g, '') ?? name;
  const readerOf = (name: string): DriverReader | undefined =>
    Object.entries(READERS).find(([known]) => isSame(known, moduleOf(name)))?.[1];
  const name = names.find(readerOf);
  const read = name === undefined ? undefined : readerOf(name);
  if (name === undefined || !read) throw cannotImport(whyNoDriver(names, entries.length > 0));

  const inputName = listed.find(({ value }) => isSame(moduleOf(value), INPUT))?.value;
  for (const entry of listed.filter(({ value }) => !isSame(value, name) && value !== inputName)) {
    const other = readerOf(entry.value)
      ? 'One display is imported at a time. Choose this one with --driver.'
      : 'lcdhub has no such driver.';
    server.leave(entry, other);
  }
  const open = (one: string): Section => {
    const section = new Section(one, entries);
    section.list('File');
    return section;
  };
  return { section: open(name), read, input: inputName === undefined ? undefined : open(inputName) };
}

function whyNoDriver(names: string[], hasSettings: boolean): string {
  if (!hasSettings)
    return 'This is not an LCDd.conf: it has no Name=value lines. Name the file that LCDd reads, such as /etc/LCDd.conf.';
  const cause =
    names.length === 0
      ? 'The file has no Driver line in [server].'
      : `lcdhub has no driver for LCDd's ${listOf(names.map(quoted), 'or')}.`;
  return `${cause} It imports ${listOf(SHARED, 'and')}: name your display's with --driver, or run \`lcdhub init\` without --from.`;
}

function check(text: string): DisplayConfig {
  const { value, mistakes } = parseYaml(text);
  try {
    const [display] = resolveConfig(value).displays;
    if (display && mistakes.length === 0) return display;
    throw new Error('This is a fault in lcdhub: it cannot read the config that it has made.');
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw cannotImport(
      `lcdhub cannot use the display as LCDd.conf describes it:\n${error.message}\nCorrect that file, or give --bus, --address or --size.`,
    );
  }
}
