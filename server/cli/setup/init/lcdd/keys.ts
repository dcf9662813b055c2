import { VIRTUAL } from '../../../../../drivers/bus/bus.js';
import { hex } from '../../../../../drivers/bytes.js';
import type { KeyMap } from '../../../../../drivers/keypad.js';
import { DEFAULT_KEYS } from '../../../../bridges/lcdproc/key-names.js';
import type { KeypadDraft, Overrides } from './draft.js';
import { numberOf, type Section } from './section.js';

const KEY_STRING = /^[!-~]{1,32}$/;
const BAD_STRING = "A key's name is 1 to 32 ASCII characters, without blanks.";
/** Under these names the two keys also answer prompts. Clients still get LCDd's. */
const OUR_NAMES = new Map([
  ['Enter', 'Select'],
  ['Escape', 'Back'],
]);
const MOVES = ['Enter', 'Up', 'Down', 'Left', 'Right'];
const ROTATION_KEYS = { ToggleRotateKey: 'Enter', PrevScreenKey: 'Left', NextScreenKey: 'Right' };
const HIGHEST_INPUT_CODE = 0x2ff;

const ourName = (string: string): string => OUR_NAMES.get(string) ?? string;

function keyString(section: Section, name: string): string | undefined {
  return section.read(name, BAD_STRING, (text) => (KEY_STRING.test(text) ? text : undefined));
}

/** `codes` has our key code for each of LCDd's settings. */
export function keyStrings(section: Section, codes: Record<string, number>): Map<number, string> {
  return new Map(
    Object.entries(codes).flatMap(([name, code]) => {
      const string = keyString(section, name);
      return string === undefined ? [] : [[code, string] as const];
    }),
  );
}

export function readLinuxInput(section: Section, { bus }: Overrides): KeypadDraft {
  const strings = new Map<number, string>();
  for (const entry of section.list('key')) {
    const [number = '', string = ''] = entry.value.split(/,(.*)/);
    const code = numberOf(number);
    if (Number.isInteger(code) && code > 0 && code <= HIGHEST_INPUT_CODE && KEY_STRING.test(string))
      strings.set(code, string);
    else section.leave(entry, 'It must be a key code, a comma and a name, such as 28,Enter.');
  }
  const device = section.text('Device') ?? '/dev/input/event0';
  if (bus === VIRTUAL) section.leave('Device', '--bus replaces it.');
  else if (!device.startsWith('/'))
    section.leave(
      'Device',
      'lcdhub needs the path of the device, which `lcdhub scan` lists. Put it in keypad.',
    );
  const isUsable = bus !== VIRTUAL && device.startsWith('/');
  return { settings: { driver: 'evdev', ...(isUsable ? { device } : { bus: VIRTUAL }) }, strings };
}

/** An entry of `keypad`. It names only the keys that the board calls something else. */
export function keypadEntry({ settings, strings }: KeypadDraft, usual: KeyMap = {}): object | true {
  const renamed = [...strings].filter(([code, string]) => usual[code] !== ourName(string));
  const map = Object.fromEntries(
    renamed.map(([code, string]) => [settings.driver ? code : hex(code), ourName(string)]),
  );
  const entry = { ...settings, ...(renamed.length > 0 && { map }) };
  return Object.keys(entry).length === 0 || entry;
}

/** LCDd lets any key play any part in its menu. Ours goes by name, so such a key is renamed for its part. */
export function listenerKeys(
  server: Section,
  menu: Section,
  keypads: KeypadDraft[],
): { keys?: object; menuKey?: string } {
  const parts = new Map<string, string>();
  const menuKey = keyString(menu, 'MenuKey') ?? 'Escape';
  if (MOVES.includes(menuKey)) parts.set(menuKey, 'Escape');
  for (const move of MOVES) {
    const string = keyString(menu, `${move}Key`);
    if (string === undefined) continue;
    if (string === menuKey || parts.has(string))
      menu.leave(`${move}Key`, 'That key already has a part in the menu.');
    else parts.set(string, move);
  }
  for (const [name, move] of Object.entries(ROTATION_KEYS)) {
    const why = `In lcdhub, the menu's ${move} key does this. docs/actions.md shows how to give it to another.`;
    server.read(name, why, (string) => (parts.get(string) ?? string) === move || undefined);
  }
  server.leave(/^Scroll(Up|Down)Key$/i, 'A tall screen scrolls by itself.');

  // Without an entry, a key called A or 2 would become Up.
  const strings = new Set([...keypads.flatMap((keypad) => [...keypad.strings.values()]), ...parts.keys()]);
  const usual = new Map(Object.entries({ ...DEFAULT_KEYS, '#': 'Enter', '*': 'Escape' }));
  const keys = [...strings]
    .map((string) => [ourName(string), parts.get(string) ?? string] as const)
    .filter(([ours, theirs]) => (usual.get(ours) ?? ours) !== theirs);
  const isUsual = menuKey === 'Escape' || MOVES.includes(menuKey);
  return { ...(keys.length > 0 && { keys: Object.fromEntries(keys) }), ...(!isUsual && { menuKey }) };
}
