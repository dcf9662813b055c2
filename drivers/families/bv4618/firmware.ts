import { CommandError } from '../../commands.js';
import type { Warnings } from '../../warnings.js';

/** The minor number of the version 1.x that brought each feature, from the datasheet's list of revisions. */
const SINCE = { 'stop scrolling': 2, 'store a sign-on message': 3, 'take control codes as data': 4 };

type Feature = keyof typeof SINCE;

/** What is known about a board's firmware. */
export class Firmware {
  private version: { major: number; minor: number } | undefined;

  constructor(private readonly warnings: Warnings) {}

  /** `reply` is such as "1.7". Anything else leaves a version that is known as it is. */
  learn(reply: string | undefined): void {
    const [, major, minor] = /^(\d)\.(\d\d?)$/.exec(reply ?? '') ?? [];
    if (major && minor) this.version = { major: Number(major), minor: Number(minor) };
    this.warn(
      'version',
      !this.version,
      'The board does not give its firmware version. Text and keys should work; check that it is a BV4618.',
    );
    this.warn(
      'scrolling',
      this.can('stop scrolling') === false,
      `Firmware ${this.name} scrolls the display when its last cell is filled, so that cell is left blank. ` +
        'Keep text out of the bottom right corner, or use a board with firmware 1.2 or later.',
    );
  }

  private get name(): string {
    return this.version ? `${this.version.major}.${this.version.minor}` : 'unknown';
  }

  /** Undefined while the version is unknown. */
  can(feature: Feature): boolean | undefined {
    const { version } = this;
    return version && (version.major > 1 || (version.major === 1 && version.minor >= SINCE[feature]));
  }

  /** Firmware that lacks a command would ignore it, or take its argument for text. */
  require(feature: Feature): void {
    if (this.can(feature) !== false) return;
    const message = `Firmware ${this.name} cannot ${feature}. That needs firmware 1.${SINCE[feature]} or later.`;
    throw new CommandError('not-supported', message);
  }

  private warn(topic: string, stands: boolean, message: string): void {
    if (stands) this.warnings.raise(topic, message);
    else this.warnings.withdraw(topic);
  }
}
