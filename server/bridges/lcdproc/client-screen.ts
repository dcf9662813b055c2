import type { CursorStyle } from '../../../drivers/driver.js';
import { Light } from './light.js';
import type { Peer } from './peer.js';

/** On lcdhub's scale: `info` is level with REST screens, and all are below notifications and prompts. */
export const PRIORITIES = { hidden: 0, background: 25, info: 50, foreground: 60, alert: 70, input: 75 };
export type Priority = keyof typeof PRIORITIES;

/** Coordinates count from 1, and edges are inclusive. */
export interface Edges {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A widget as `widget_set` describes it. */
export type Shape =
  | { type: 'title'; text: string }
  | { type: 'string'; x: number; y: number; text: string }
  | { type: 'icon'; x: number; y: number; name: string }
  | { type: 'hbar' | 'vbar'; x: number; y: number; length: number }
  | { type: 'pbar'; x: number; y: number; width: number; promille: number; begin: string; end: string }
  | { type: 'num'; x: number; digit: number }
  | (Edges & { type: 'scroller'; direction: string; speed: number; text: string })
  | (Edges & { type: 'frame'; direction: string; speed: number; height: number });

export interface Drawable {
  /** Undefined until it is set. */
  shape?: Shape;
  children?: Drawable[];
}

/** A client's widget. */
export interface ClientWidget extends Drawable {
  id: string;
  type: Shape['type'];
  children: ClientWidget[];
}

export interface Found {
  part: ClientWidget;
  siblings: ClientWidget[];
  /** How many frames it is in. */
  depth: number;
}

/** The first with this id, looking into frames. */
export function findPart(siblings: ClientWidget[], id: string, depth = 0): Found | undefined {
  for (const part of siblings) {
    const found = part.id === id ? { part, siblings, depth } : findPart(part.children, id, depth + 1);
    if (found) return found;
  }
  return undefined;
}

/** A screen in LCDproc's terms, with durations in ticks. */
export class ClientScreen {
  priority: Priority = 'info';
  /** In ticks. Undefined until the client sets one. */
  duration: number | undefined;
  timeout: number | undefined;
  /** `timeout` has been set since the screen was last drawn, so it starts again. */
  restartsTimeout = false;
  heartbeat: 'on' | 'off' | 'open' = 'open';
  readonly light = new Light();
  cursor: { style: CursorStyle; x: number; y: number } = { style: 'off', x: 1, y: 1 };
  readonly parts: ClientWidget[] = [];
  partCount = 0;
  readonly keys = new Set<string>();
  /** Its name among the display's screens. */
  readonly name: string;

  constructor(
    readonly owner: Peer & { screens: Map<string, ClientScreen> },
    readonly id: string,
    public width: number,
    public height: number,
    readonly createdAtMs: number,
  ) {
    this.name = `lcdproc:${owner.number}:${id}`;
  }
}
