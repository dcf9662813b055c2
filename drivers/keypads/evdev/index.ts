import { Type } from '@sinclair/typebox';
import type { KeypadModelOn } from '../../keypad-model.js';
import type { KeyMap } from '../../keypad.js';
import { fields } from '../../schema.js';

/** Runs of names by their first code in linux/input-event-codes.h. Letters are those of a US keyboard. */
const RUNS = {
  1: "Back 1 2 3 4 5 6 7 8 9 0 - = Back Tab q w e r t y u i o p [ ] Select Ctrl a s d f g h j k l ; ' ` Shift \\",
  44: 'z x c v b n m , . / Shift * Alt Space CapsLock F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 NumLock',
  71: '7 8 9 - 4 5 6 + 1 2 3 0 .',
  87: 'F11 F12',
  96: 'Select Ctrl /',
  100: 'Alt',
  102: 'Home Up PageUp Left Right End Down PageDown Insert Delete',
  113: 'Mute VolumeDown VolumeUp Power =',
  139: 'Menu',
  158: 'Back',
  163: 'Next PlayPause Previous Stop',
  172: 'Home',
  174: 'Back',
  352: 'Select Select',
  402: 'ChannelUp ChannelDown',
  512: '0 1 2 3 4 5 6 7 8 9 * #',
};

const keyMap = (): KeyMap =>
  Object.fromEntries(
    Object.entries(RUNS).flatMap(([first, names]) =>
      names.split(' ').map((name, n) => [Number(first) + n, name]),
    ),
  );

const options = fields({
  device: Type.Optional(
    Type.String({
      minLength: 1,
      description:
        'The input device, as `lcdhub scan` lists it. A `rotary-encoder` overlay needs `relative_axis=1` or `rollover=1`.',
      examples: ['/dev/input/by-id/usb-numpad-event-kbd'],
    }),
  ),
});

export const evdev: KeypadModelOn<'evdev', typeof options> = {
  name: 'evdev',
  title: 'A Linux input device: a numpad, a keyboard, a remote or an overlay',
  bus: 'evdev',
  options,
  busSetting: 'device',
  keyMap,
  async create(link) {
    const { EvdevKeypad } = await import('./driver.js');
    return new EvdevKeypad(link);
  },
  async emulate({ clock }) {
    const { EvdevEmulator } = await import('./emulator.js');
    return new EvdevEmulator(Object.keys(keyMap()).map(Number), clock);
  },
};
