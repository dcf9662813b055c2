import { findPart, type ClientWidget, type Edges, type Shape } from '../client-screen.js';
import { checkedId, refuse } from '../client.js';
import { decode, type Encoding } from '../encoding.js';
import { ICONS } from '../icons.js';
import { CAPS } from '../limits.js';
import { looseInteger } from '../tokens.js';
import { expectArguments, screenOf, SUCCESS, withoutDash, type Command } from './command.js';

/** Takes the parameters of `widget_set` from left to right. */
class Parameters {
  constructor(
    private readonly tokens: string[],
    private readonly encoding: Encoding,
  ) {}

  get left(): number {
    return this.tokens.length;
  }

  word(): string {
    return this.tokens.shift() ?? '';
  }

  text(): string {
    return decode(this.word(), this.encoding);
  }

  number(): number {
    return looseInteger(this.word());
  }

  coordinate(error = 'Invalid coordinates'): number {
    return /^\d/.test(this.tokens[0] ?? '') ? this.number() : refuse(error);
  }

  point(): { x: number; y: number } {
    return { x: this.coordinate(), y: this.coordinate() };
  }

  edges(): Edges {
    return {
      left: this.coordinate(),
      top: this.coordinate(),
      right: this.coordinate(),
      bottom: this.coordinate(),
    };
  }

  motion(directions: string[]): { direction: string; speed: number } {
    const direction = this.word().charAt(0);
    return directions.includes(direction) ? { direction, speed: this.number() } : refuse('Invalid direction');
  }
}

/** For each type: how many parameters it takes, and how they are read. */
const KINDS: Record<Shape['type'], [number[], (given: Parameters) => Shape]> = {
  title: [[1], (given) => ({ type: 'title', text: given.text() })],
  string: [[3], (given) => ({ type: 'string', ...given.point(), text: given.text() })],
  hbar: [[3], (given) => ({ type: 'hbar', ...given.point(), length: given.number() })],
  vbar: [[3], (given) => ({ type: 'vbar', ...given.point(), length: given.number() })],
  num: [[2], (given) => ({ type: 'num', x: given.coordinate(), digit: given.coordinate('Invalid number') })],
  scroller: [
    [7],
    (given) => ({ type: 'scroller', ...given.edges(), ...given.motion(['h', 'v', 'm']), text: given.text() }),
  ],
  pbar: [
    [4, 5, 6],
    (given) => {
      const bar = { ...given.point(), width: given.number(), promille: given.number() };
      const labels = given.left > 0 ? { begin: given.text(), end: given.text() } : { begin: '[', end: ']' };
      return { type: 'pbar', ...bar, ...labels };
    },
  ],
  icon: [
    [3],
    (given) => {
      const [point, name] = [given.point(), given.word().toUpperCase()];
      return ICONS.has(name) ? { type: 'icon', ...point, name } : refuse('Invalid icon name');
    },
  ],
  frame: [
    [8],
    (given) => {
      // The canvas's width is of no use, since frames never scroll sideways.
      const [edges, , height] = [given.edges(), given.coordinate(), given.coordinate()];
      return { type: 'frame', ...edges, height, ...given.motion(['h', 'v']) };
    },
  ],
};

function sizeOf({ children }: ClientWidget): number {
  return children.reduce((size, child) => size + sizeOf(child), 1);
}

export const widgetCommands: Record<string, Command> = {
  widget_add(args, client, server) {
    expectArguments(args, 3, 5, 'widget_add <screenid> <widgetid> <widgettype> [-in <id>]');
    const [screenId, id = '', type = '', option, frameId] = args;
    const screen = screenOf(client, screenId, 'Invalid');
    if (!Object.hasOwn(KINDS, type)) refuse('Invalid widget type');
    let siblings = screen.parts;
    if (withoutDash(option) === 'in') {
      const frame = findPart(screen.parts, frameId ?? refuse('Specify a frame to place widget in'));
      if (frame?.part.type !== 'frame') refuse('Error finding frame');
      if (frame.depth >= CAPS.framesDeep) refuse(`Frames may be ${CAPS.framesDeep} deep`);
      siblings = frame.part.children;
    }
    server.checkQuota(client, 'widgets');
    siblings.push({ id: checkedId(id), type: type as Shape['type'], children: [] });
    screen.partCount++;
    return SUCCESS;
  },

  widget_del(args, client, { sync }) {
    expectArguments(args, 2, 2, 'widget_del <screenid> <widgetid>');
    const screen = screenOf(client, args[0], 'Invalid');
    const { part, siblings } = findPart(screen.parts, args[1] ?? '') ?? refuse('Invalid widget id');
    siblings.splice(siblings.indexOf(part), 1);
    screen.partCount -= sizeOf(part);
    sync.touch(screen);
    return SUCCESS;
  },

  widget_set(args, client, { sync, config }) {
    expectArguments(args, 3, Infinity, 'widget_set <screenid> <widgetid> <widget-SPECIFIC-data>');
    const [screenId, id = '', ...rest] = args;
    const screen = screenOf(client, screenId);
    const { part } = findPart(screen.parts, id) ?? refuse('Unknown widget id');
    const [counts, read] = KINDS[part.type];
    if (!counts.includes(rest.length)) refuse('Wrong number of arguments');
    part.shape = read(new Parameters(rest, config.encoding));
    sync.touch(screen);
    return SUCCESS;
  },
};
