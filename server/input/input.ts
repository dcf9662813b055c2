import type { KeypadConfig } from '../../config/config.js';
import type { KeyChange } from '../../drivers/driver.js';
import type { ScreenSpec } from '../screens/stack.js';
import type { Display, DisplayContext } from '../display/display.js';
import { Keys, type Key } from './key-names.js';
import type { PinGuard } from './pin-guard.js';
import { PROMPT_SCREEN, Prompts } from './prompts.js';
import { VirtualKeypad } from './virtual-keypad.js';

/** The way back from a keypad: a key wakes the backlight, then goes to a prompt or to the event stream. */
export class Input {
  readonly prompts: Prompts;
  /** Only on a virtual bus. */
  readonly virtual: VirtualKeypad | undefined;
  /** Those that reached the event stream; a count of the others would give away a PIN's length. */
  presses = 0;
  private readonly keys: Keys;

  constructor(
    private readonly display: Display,
    keypad: KeypadConfig,
    private readonly pinGuard: PinGuard,
    private readonly context: DisplayContext,
  ) {
    const { clock, events } = context;
    const { emulator } = display.connection;
    this.virtual = emulator && new VirtualKeypad(emulator, keypad, clock);
    this.prompts = new Prompts(keypad, pinGuard, clock, {
      size: display.config.geometry,
      show: this.showPrompt.bind(this),
      isVisible: () => display.showing.screen?.spec.name === PROMPT_SCREEN,
      isLive: () => display.panel.isLive,
      announce: (event) => {
        events.publish({ type: 'prompt', display: display.id, ...event });
      },
    });
    const publish = this.publish.bind(this);
    this.keys = new Keys(keypad, display.capabilities.heldKeys, clock, () => this.prompts.claim() ?? publish);
  }

  change(change: KeyChange): void {
    this.keys.change(change);
    if (change.action !== 'press') return;
    this.virtual?.noticePress();
    this.display.scene.wokenAtMs = this.context.clock.now();
    if (!this.display.showing.picture.settings.backlight) this.display.refresh();
  }

  releaseKeys(): void {
    this.keys.releaseAll();
  }

  stop(): void {
    this.releaseKeys();
    this.prompts.cancelAll();
  }

  private publish(key: Key): void {
    if (key.action === 'press') this.presses++;
    this.context.events.publish({ type: 'key', display: this.display.id, ...key });
  }

  private showPrompt(screen: ScreenSpec | undefined): number {
    const { stack } = this.display.scene;
    if (screen) stack.put(screen, this.context.clock.now());
    else stack.remove(PROMPT_SCREEN);
    return this.display.redraw();
  }
}
