// Generated from openapi/openapi.json and asyncapi.json by `npm run generate`. Do not edit.

export type Message = Hello | KeyEvent | FrameEvent | StatusEvent | KeypadEvent | PromptEvent | Gap;
export type Widget =
  | {
      /** The kind of widget. */
      type: 'text';
      /** The top row, from 0. Default: 0. */
      row?: number;
      /** The left column, from 0. Default: 0. */
      col?: number;
      /** In cells. Default: the rest of the row; 1 for an icon or a vertical bar. */
      width?: number;
      /** In rows. Default: the rows below, as needed, for text, big digits and a vertical bar; otherwise 1. */
      height?: number;
      /** A line break starts a new row. */
      text?: string;
      /** Where a short row sits. Default: left. */
      align?: 'left' | 'center' | 'right';
      /** What a row that is too long does: go on in the next row, end at the edge, or move as a marquee. `page` wraps, and shows the rows that do not fit in turns. */
      overflow?: 'wrap' | 'clip' | 'scroll' | 'page';
      /** The time that a marquee takes per cell. Default: 300. */
      stepMs?: number;
      /** The time that a marquee rests before each lap, at least `stepMs`. Default: 1000. */
      pauseMs?: number;
      /** The time that each page is shown. A box has at most 16 pages a column. Default: 100 a cell, and at least 2000. */
      pageMs?: number;
      /** The text goes on and off once a second. Default: false. */
      blink?: boolean;
      /** A marquee goes to and fro instead of round. Default: false. */
      bounce?: boolean;
      /** A marquee or pages start again with new text, and with each of their screen's turns. Default: true. */
      restart?: boolean;
      /** Liquid, such as `Out {{ weather.temp | round }}°C`. It is drawn again when a value changes. */
      template?: string;
    }
  | {
      /** The kind of widget. */
      type: 'bar';
      /** The top row, from 0. Default: 0. */
      row?: number;
      /** The left column, from 0. Default: 0. */
      col?: number;
      /** In cells. Default: the rest of the row; 1 for an icon or a vertical bar. */
      width?: number;
      /** In rows. Default: the rows below, as needed, for text, big digits and a vertical bar; otherwise 1. */
      height?: number;
      /** From `min` (empty) to `max` (full). A value beyond them counts as the nearer one. */
      value?: number;
      /** The value of an empty bar. Default: 0. */
      min?: number;
      /** The value of a full bar. Default: 1. */
      max?: number;
      /** Where it grows. Default: right. */
      direction?: 'right' | 'left' | 'up' | 'down';
      /** Liquid, such as `Out {{ weather.temp | round }}°C`. It is drawn again when a value changes. */
      template?: string;
    }
  | {
      /** The kind of widget. */
      type: 'sparkline';
      /** The top row, from 0. Default: 0. */
      row?: number;
      /** The left column, from 0. Default: 0. */
      col?: number;
      /** In cells. Default: the rest of the row; 1 for an icon or a vertical bar. */
      width?: number;
      /** In rows. Default: the rows below, as needed, for text, big digits and a vertical bar; otherwise 1. */
      height?: number;
      /**
       * Oldest first. The newest that fit are drawn.
       *
       * @maxItems 1000
       *
       * Items: One value.
       */
      values?: number[];
      /** The value at the bottom. Default: the lowest that is drawn. */
      min?: number;
      /** The value at the top. Default: the highest that is drawn. */
      max?: number;
      /** Liquid, such as `Out {{ weather.temp | round }}°C`. It is drawn again when a value changes. */
      template?: string;
    }
  | {
      /** The kind of widget. */
      type: 'big';
      /** The top row, from 0. Default: 0. */
      row?: number;
      /** The left column, from 0. Default: 0. */
      col?: number;
      /** In cells. Default: the rest of the row; 1 for an icon or a vertical bar. */
      width?: number;
      /** In rows. Default: the rows below, as needed, for text, big digits and a vertical bar; otherwise 1. */
      height?: number;
      /** Digits, colons, minus signs and the letters A to Z are tall. A unit after a number keeps its size. */
      text?: string;
      /** Where a short row sits. Default: left. */
      align?: 'left' | 'center' | 'right';
      /** Liquid, such as `Out {{ weather.temp | round }}°C`. It is drawn again when a value changes. */
      template?: string;
    }
  | {
      /** The kind of widget. */
      type: 'clock';
      /** The top row, from 0. Default: 0. */
      row?: number;
      /** The left column, from 0. Default: 0. */
      col?: number;
      /** In cells. Default: the rest of the row; 1 for an icon or a vertical bar. */
      width?: number;
      /** In rows. Default: the rows below, as needed, for text, big digits and a vertical bar; otherwise 1. */
      height?: number;
      /** Made of YYYY YY MMMM MMM MM M DD D dddd ddd HH H hh h mm ss A, punctuation and [literal text]. Default: HH:mm. */
      format?: string;
      /** Such as Europe/Oslo. Default: the server's. */
      timeZone?: string;
      /** The language of month and day names, such as de. Default: en. */
      locale?: string;
      /** Draw tall digits. Default: false. */
      big?: boolean;
      /** Where a short row sits. Default: left. */
      align?: 'left' | 'center' | 'right';
    }
  | {
      /** The kind of widget. */
      type: 'icon';
      /** The top row, from 0. Default: 0. */
      row?: number;
      /** The left column, from 0. Default: 0. */
      col?: number;
      /** In cells. Default: the rest of the row; 1 for an icon or a vertical bar. */
      width?: number;
      /** In rows. Default: the rows below, as needed, for text, big digits and a vertical bar; otherwise 1. */
      height?: number;
      /** A built-in icon, such as bell, or one of the display's own glyphs. */
      name: string;
    };

export interface Api {
  operations: Operations;
  message: Message;
  widget: Widget;
  problem: Problem;
}
export interface Operations {
  /** Whether the daemon is alive */
  health: {
    input: Record<string, never>;
    result: Record<string, unknown>;
  };
  /** Whether every display is online */
  readiness: {
    input: Record<string, never>;
    result: Record<string, unknown>;
  };
  /** Prometheus metrics */
  metrics: {
    input: Record<string, never>;
    result: string;
  };
  /** This document */
  openapi: {
    input: Record<string, never>;
    result: Record<string, unknown>;
  };
  /** The AsyncAPI document of the WebSocket */
  asyncapi: {
    input: Record<string, never>;
    result: Record<string, unknown>;
  };
  /** Replace the main screen */
  text: {
    input: {
      display: string;
      wait?: boolean;
      /** Any language. It is never markup. */
      text?: string | number;
      /**
       * One string a row, in place of `text`.
       *
       * @maxItems 100
       *
       * Items: Any language. It is never markup.
       */
      lines?: (string | number)[];
      /** Where a short row sits. Default: left. */
      align?: 'left' | 'center' | 'right';
      /** What a row that is too long does: go on in the next row, end at the edge, or move as a marquee. `page` wraps, and shows the rows that do not fit in turns. */
      overflow?: 'wrap' | 'clip' | 'scroll' | 'page';
    };
    result: Receipt;
  };
  /** Blank the main screen */
  clear: {
    input: {
      display: string;
      wait?: boolean;
    };
    result: Receipt;
  };
  /** Replace one row of the main screen */
  line: {
    input: {
      display: string;
      /** From 0. */
      row: number;
      wait?: boolean;
      /** Any language. It is never markup. */
      text: string | number;
      /** Where a short row sits. Default: left. */
      align?: 'left' | 'center' | 'right';
      /** What a row that is too long does: go on in the next row, end at the edge, or move as a marquee. `page` wraps, and shows the rows that do not fit in turns. */
      overflow?: 'wrap' | 'clip' | 'scroll' | 'page';
    };
    result: Receipt;
  };
  /** Write into the main screen, leaving the other cells */
  write: {
    input: {
      display: string;
      wait?: boolean;
      /** From 0. Default 0. */
      row?: number;
      /** From 0. Default 0. */
      col?: number;
      /** Any language. It is never markup. */
      text: string | number;
    };
    result: Receipt;
  };
  /** List the displays */
  listDisplays: {
    input: Record<string, never>;
    result: {
      displays: Display[];
    };
  };
  /** Get a display: its status, abilities, settings and visible frame */
  getDisplay: {
    input: {
      display: string;
    };
    result: Display;
  };
  /** Change settings, as capabilities allow */
  settings: {
    input: {
      display: string;
      wait?: boolean;
      backlight?: boolean;
      /** False blanks the display and keeps its content. */
      power?: boolean;
      contrast?: number;
      /** The backlight colour, as # and six hex digits. */
      color?: string;
      brightness?: number;
      /**
       * LEDs and general outputs, from the first. Those that are left out are switched off.
       *
       * @maxItems 32
       */
      outputs?: boolean[];
      cursor?: 'off' | 'underline' | 'blink';
      /** Where the cursor stands. Null: after the last character. */
      cursorAt?: {
        /** From 0. */
        row: number;
        /** From 0. */
        col: number;
      } | null;
      /** The backlight goes out this long after the last key press, or a write that wakes it. 0 is never. */
      backlightTimeoutMs?: number;
    };
    result: Receipt;
  };
  /** Initialise the board again and redraw it now */
  repaint: {
    input: {
      display: string;
      wait?: boolean;
    };
    result: Receipt;
  };
  /** Get the visible frame, dot by dot */
  getImage: {
    input: {
      display: string;
    };
    result: string;
  };
  /** Create or replace a named screen */
  screen: {
    input: {
      display: string;
      /** Up to 64 letters, digits, dots, dashes and underscores. */
      name: string;
      wait?: boolean;
      /** The highest is shown. Default 50. */
      priority?: number;
      /** How long it shows when screens of one priority take turns. Default: the rotation's turnMs, or 5000. */
      durationMs?: number;
      /** It goes away this long after its last PUT. Default: never. */
      ttlMs?: number;
      /** `ttlMs` counts only the time on show. */
      ttlWhileVisible?: boolean;
      /** Overrides the display's while it is visible. */
      backlight?: boolean;
      /** A condition, such as `boiler.temp > 60`. The screen is left out while it is false. */
      when?: string;
      /** Any language. It is never markup. */
      text?: string | number;
      /**
       * One string a row.
       *
       * @maxItems 8
       *
       * Items: Any language. It is never markup.
       */
      lines?: (string | number)[];
      /** Liquid, such as `Out {{ weather.temp | round }}°C`. It is drawn again when a value changes. */
      template?: string;
      widgets?: Widget[];
      /** Where a short row sits. Default: left. */
      align?: 'left' | 'center' | 'right';
      /** What a row that is too long does: go on in the next row, end at the edge, or move as a marquee. `page` wraps, and shows the rows that do not fit in turns. */
      overflow?: 'wrap' | 'clip' | 'scroll' | 'page';
      /** Ignored, so that a screen can be put back as it was read. */
      kind?: 'screen' | 'notification' | 'prompt';
      /** Ignored, so that a screen can be put back as it was read. */
      visible?: boolean;
      /** Ignored, so that a screen can be put back as it was read. */
      rank?: number;
      why?: Record<string, unknown>;
      /** Ignored, so that a screen can be put back as it was read. */
      deletable?: boolean;
      /** Ignored, so that a screen can be put back as it was read. */
      error?: string;
    };
    result: Receipt;
  };
  /** Get a screen */
  getScreen: {
    input: {
      display: string;
      name: string;
    };
    result: Screen;
  };
  /** Remove a screen, or dismiss a notification or an alert */
  deleteScreen: {
    input: {
      display: string;
      name: string;
      wait?: boolean;
    };
    result: Receipt;
  };
  /** List the screens, with waiting notifications */
  listScreens: {
    input: {
      display: string;
    };
    result: {
      screens: Screen[];
      /** The rotation is on hold. */
      held: boolean;
      /** It will be on hold after a restart. */
      lasting?: boolean;
      /** The turn of screens that set none, if one is set. */
      turnMs?: number;
      /** What keeps a screen from showing, with the cure. */
      hints: string[];
    };
  };
  /** Step through the screens that take turns, hold one, or set the length of a turn */
  rotate: {
    input: {
      display: string;
      wait?: boolean;
      /** 1 shows the next, -1 the one before. */
      step?: number;
      /** Stop the turns until this is false, or a restart. */
      hold?: boolean;
      /** Keep `hold`, and the screen that is held, across restarts. */
      lasting?: boolean;
      /** The turn of screens that have no `durationMs`. It is saved. Null: as in the config. */
      turnMs?: number | null;
    };
    result: Receipt;
  };
  /** Show a notification, then return to what was there */
  notify: {
    input: {
      display: string;
      wait?: boolean;
      /** Any language. It is never markup. */
      text?: string | number;
      /**
       * One string a row, in place of `text`.
       *
       * @maxItems 100
       *
       * Items: Any language. It is never markup.
       */
      lines?: (string | number)[];
      /** Where a short row sits. Default: left. */
      align?: 'left' | 'center' | 'right';
      /** What a row that is too long does: go on in the next row, end at the edge, or move as a marquee. `page` wraps, and shows the rows that do not fit in turns. */
      overflow?: 'wrap' | 'clip' | 'scroll' | 'page';
      /** It replaces the notification that has this `id`. */
      id?: string | number;
      /** How long it is visible. Default: 5000, or as long as it takes to page or scroll to its end. */
      ttlMs?: number;
      /** The highest is shown. Default 80. */
      priority?: number;
      /** Flash the backlight, even one that is switched off. */
      flash?: boolean;
    };
    result: {
      /** Rises with every write and every change of the frame. */
      revision: number;
      status: 'starting' | 'online' | 'offline';
      /** False while another screen covers what was written. */
      visible: boolean;
      /** Text that was cut off, and replaced characters. */
      warnings: string[];
      /** Its screen, which can be deleted to dismiss it. */
      name: string;
    };
  };
  /** Draw a screen without showing it */
  preview: {
    input: {
      display: string;
      /** The highest is shown. Default 50. */
      priority?: number;
      /** How long it shows when screens of one priority take turns. Default: the rotation's turnMs, or 5000. */
      durationMs?: number;
      /** It goes away this long after its last PUT. Default: never. */
      ttlMs?: number;
      /** `ttlMs` counts only the time on show. */
      ttlWhileVisible?: boolean;
      /** Overrides the display's while it is visible. */
      backlight?: boolean;
      /** A condition, such as `boiler.temp > 60`. The screen is left out while it is false. */
      when?: string;
      /** Any language. It is never markup. */
      text?: string | number;
      /**
       * One string a row.
       *
       * @maxItems 8
       *
       * Items: Any language. It is never markup.
       */
      lines?: (string | number)[];
      /** Liquid, such as `Out {{ weather.temp | round }}°C`. It is drawn again when a value changes. */
      template?: string;
      widgets?: Widget[];
      /** Where a short row sits. Default: left. */
      align?: 'left' | 'center' | 'right';
      /** What a row that is too long does: go on in the next row, end at the edge, or move as a marquee. `page` wraps, and shows the rows that do not fit in turns. */
      overflow?: 'wrap' | 'clip' | 'scroll' | 'page';
      /** Draw marquees and pages as they are this long after it appears. */
      afterMs?: number;
    };
    result: Preview;
  };
  /** Set a value for templates to show */
  value: {
    input: {
      display: string;
      /** A letter, then up to 63 letters, digits, dashes and underscores. */
      name: string;
      wait?: boolean;
      value: unknown;
      /** It goes stale after this long. Default: never. */
      ttlMs?: number;
    };
    result: Receipt;
  };
  /** Get a value, or the built-in `system` */
  getValue: {
    input: {
      display: string;
      /** A letter, then up to 63 letters, digits, dashes and underscores. */
      name: string;
    };
    result: Value;
  };
  /** Remove a value */
  deleteValue: {
    input: {
      display: string;
      /** A letter, then up to 63 letters, digits, dashes and underscores. */
      name: string;
      wait?: boolean;
    };
    result: Receipt;
  };
  /** List the values, with their ages and errors */
  listValues: {
    input: {
      display: string;
    };
    result: {
      values: Value[];
    };
  };
  /** Take an alert or a message from another program */
  webhook: {
    input: {
      display: string;
      wait?: boolean;
      payload: unknown;
      /** An alert that is not repeated goes after this long, by default 12 hours. A message is visible for this long. */
      ttlMs?: number;
    };
    result: {
      /** Rises with every write and every change of the frame. */
      revision: number;
      status: 'starting' | 'online' | 'offline';
      /** False while another screen covers what was written. */
      visible: boolean;
      /** Text that was cut off, and replaced characters. */
      warnings: string[];
      ok: boolean;
      /** Whose shape it has. */
      sender: string;
    };
  };
  /** Create or replace a glyph */
  glyph: {
    input: {
      display: string;
      /** Up to 64 letters, digits, dots, dashes and underscores. */
      name: string;
      wait?: boolean;
      /** Eight rows from the top, each such as "..#..", "B00100", "0x04" or 4. Or one string: a C array, a drawing, or 16 hex digits. */
      rows: (number | string)[] | string;
      /** Stands for it in text. */
      char?: string;
    };
    result: Receipt;
  };
  /** Get a glyph */
  getGlyph: {
    input: {
      display: string;
      /** Up to 64 letters, digits, dots, dashes and underscores. */
      name: string;
    };
    result: Glyph;
  };
  /** Remove a glyph */
  deleteGlyph: {
    input: {
      display: string;
      /** Up to 64 letters, digits, dots, dashes and underscores. */
      name: string;
      wait?: boolean;
    };
    result: Receipt;
  };
  /** List the display's own glyphs */
  listGlyphs: {
    input: {
      display: string;
    };
    result: {
      glyphs: Glyph[];
    };
  };
  /** List what an icon widget can show: the display's own glyphs, then the built-in icons */
  listIcons: {
    input: {
      display: string;
    };
    result: {
      icons: Icon[];
    };
  };
  /** Ask the person at the keypad */
  prompt: {
    input: {
      display: string;
      wait?: boolean;
      type: 'menu' | 'confirm' | 'number' | 'pin' | 'text';
      /** The question. */
      title?: string;
      /**
       * The choices of a `menu`: strings, or each a `label` with the `value` to answer.
       *
       * @minItems 1
       * @maxItems 99
       */
      items?: (
        | string
        | {
            label: string;
            value: string | number | boolean;
          }
      )[];
      /** The answer that it starts with. Not for `pin`. */
      value?: string | number | boolean;
      /** The lowest `number`. Default 0. */
      min?: number;
      /** The highest `number`. */
      max?: number;
      /** For `number`: the digits after the point. Default 0. */
      decimals?: number;
      /** For `number`: what up and down add. Default: 1 in the last digit. */
      step?: number;
      /** The shortest `pin` or `text`. Default 1. */
      minLength?: number;
      /** The longest `pin` or `text`. Default 32. */
      maxLength?: number;
      /** How long it waits for an answer, once its turn has come. Default 30000. */
      timeoutMs?: number;
      /** What was typed is forgotten after this long without a key. 0 is never. Default 10000. */
      idleMs?: number;
      /** The highest is shown. Default 90. */
      priority?: number;
    };
    result: {
      id: string;
      state: 'queued' | 'active' | 'ended';
      outcome?: 'answered' | 'cancelled' | 'timeout';
      value?: string | number | boolean;
      /** The place of a menu's chosen item, from 0. */
      index?: number;
      /** Rises with every write and every change of the frame. */
      revision: number;
      status: 'starting' | 'online' | 'offline';
      /** False while another screen covers what was written. */
      visible: boolean;
      /** Text that was cut off, and replaced characters. */
      warnings: string[];
    };
  };
  /** Get a prompt that this token made, with its answer once it has ended */
  getPrompt: {
    input: {
      display: string;
      promptId: string;
      wait?: boolean;
    };
    result: Prompt;
  };
  /** Cancel a prompt that this token made */
  cancelPrompt: {
    input: {
      display: string;
      promptId: string;
    };
    result: Prompt;
  };
  /** Press a key of a virtual display */
  key: {
    input: {
      display: string;
      wait?: boolean;
      /** A name from the key map. */
      key: string | number;
      /** How long it is down. */
      holdMs?: number;
    };
    result: Receipt;
  };
  /** Get what this token may do */
  getToken: {
    input: Record<string, never>;
    result: Token;
  };
  /** Get the board's identity, and its commands with their schemas */
  getDevice: {
    input: {
      display: string;
    };
    result: Device;
  };
  /** Run a device command */
  command: {
    input: {
      display: string;
      command: string;
      [k: string]: unknown;
    };
    result: Record<string, unknown>;
  };
  /** List the buses and their load */
  listBuses: {
    input: Record<string, never>;
    result: {
      buses: Bus[];
    };
  };
  /** Find the addresses that answer on an I2C bus */
  scan: {
    input: {
      bus: string;
      mux?: {
        /** A TCA9548A is known to be here. */
        address: number;
        channel: number;
      };
    };
    result: {
      bus: string;
      devices: FoundDevice[];
    };
  };
  /** Get the daemon's versions, its config file and its recent faults */
  getDiagnostics: {
    input: Record<string, never>;
    result: Diagnostics;
  };
  /** See whether MQTT is connected, and which LCDproc clients there are */
  listBridges: {
    input: Record<string, never>;
    result: Bridges;
  };
}
export interface Receipt {
  /** Rises with every write and every change of the frame. */
  revision: number;
  status: 'starting' | 'online' | 'offline';
  /** False while another screen covers what was written. */
  visible: boolean;
  /** Text that was cut off, and replaced characters. */
  warnings: string[];
}
export interface Display {
  id: string;
  driver: string;
  bus: string;
  /** The 7-bit I2C address in use. */
  address?: number;
  cols: number;
  rows: number;
  rom: string;
  status: 'starting' | 'online' | 'offline';
  error?: Fault;
  /** A device command has drawn; the next write resumes painting. */
  paused: boolean;
  /** What the owner should change in the config, and doubts about the board. */
  warnings: string[];
  timing: Timing;
  /** What keeps a screen from showing, with the cure. */
  hints: string[];
  capabilities: Capabilities;
  /** The board's own keypad has the board's driver and status. */
  keypads: Keypad[];
  /** Rises with every write and every change of the frame. */
  revision: number;
  /** The visible frame: one full-width string a row. */
  lines: string[];
  /** The name of the visible screen. */
  screen?: string;
  /** The backlight as it is now, after timeouts and flashes. */
  lit: boolean;
  settings: Settings;
}
/** Why the display is offline, and what to do. */
export interface Fault {
  code: string;
  message: string;
  cure: string;
}
export interface Timing {
  /** As in the config. */
  preset: 'auto' | 'safe' | 'fast';
  /** `auto` uses the `short` delays while the board keeps up with them, and otherwise `safe`. */
  inUse: 'short' | 'safe' | 'fast';
}
export interface Capabilities {
  /** It can be switched on and off. */
  backlight: boolean;
  power: boolean;
  cursor: boolean;
  contrast: boolean;
  /** `basic`: red, green and blue are each on or off. `rgb`: each has 256 levels. */
  color: false | ('basic' | 'rgb');
  brightness: boolean;
  /** How many LEDs and general outputs there are. */
  outputs: number;
  /** Its dots glow, and `backlight` switches them. */
  oled: boolean;
  keypad: boolean;
  /** Keys also give `repeat` and `release`. */
  heldKeys: boolean;
  /** The names in the key map. */
  keys: string[];
  glyphSlots: number;
  /** The board is emulated, so its keys can be pressed over the API. */
  virtual: boolean;
}
export interface Keypad {
  driver: string;
  bus: string;
  address?: number;
  status: 'starting' | 'online' | 'offline';
  error?: Fault;
  /** The names in its key map. */
  keys: string[];
  /** It is emulated, so its keys can be pressed over the API. */
  virtual: boolean;
  interrupt?: {
    /** Its `interruptPin`. */
    pin: number;
    /** False while it is polled instead: until a press has proved the wire, or with a warning. */
    inUse: boolean;
  };
}
export interface Settings {
  backlight: boolean;
  /** False blanks the display and keeps its content. */
  power: boolean;
  contrast?: number;
  /** The backlight colour, as # and six hex digits. */
  color?: string;
  brightness?: number;
  /**
   * LEDs and general outputs, from the first. Those that are left out are switched off.
   *
   * @maxItems 32
   */
  outputs?: boolean[];
  cursor: 'off' | 'underline' | 'blink';
  /** Where the cursor stands. Null: after the last character. */
  cursorAt?: {
    /** From 0. */
    row: number;
    /** From 0. */
    col: number;
  } | null;
  /** The backlight goes out this long after the last key press, or a write that wakes it. 0 is never. */
  backlightTimeoutMs: number;
}
export interface Screen {
  name: string;
  kind: 'screen' | 'notification' | 'prompt';
  priority: number;
  durationMs: number;
  ttlMs?: number;
  ttlWhileVisible?: boolean;
  backlight?: boolean;
  when?: string;
  widgets: Widget[];
  visible: boolean;
  /** Its place in the order of showing, from 0. */
  rank: number;
  why: Why;
  /** False if the config, a prompt or a connected client owns it. */
  deletable: boolean;
  /** Why its templates cannot be drawn. */
  error?: string;
}
/** Why a screen is or is not showing. */
export interface Why {
  code: 'showing' | 'takes-turns' | 'held' | 'queued' | 'covered' | 'condition' | 'blank';
  /** The cause and the cure. */
  message: string;
}
export interface Preview {
  /** One full-width string a row. */
  lines: string[];
  /** The picture, as `image.svg` would give it with the display on. */
  svg: string;
  /** Text that is cut off, replaced characters, and a template that was stopped. */
  warnings: string[];
  /** Its `when` is false now, so the display would not show it. */
  leftOut: boolean;
  /** The time until a marquee, a page or a clock changes the picture. */
  nextChangeMs?: number;
  widgets: Widget[];
}
export interface Value {
  name: string;
  source: 'pushed' | 'url' | 'file' | 'topic' | 'system';
  /** The last that there was, even if it is stale. */
  value?: {
    [k: string]: unknown;
  };
  ageMs?: number;
  ttlMs?: number;
  /** Templates print it as `--`. */
  stale: boolean;
  /** Why it cannot be read or used. */
  lastError?: string;
}
export interface Glyph {
  name: string;
  rows: number[];
  char?: string;
}
export interface Icon {
  name: string;
  /** The character that draws it in a text. */
  char?: string;
  /** Its dots, as for a glyph. */
  rows: number[];
  /** It is one of the display's own glyphs. */
  own: boolean;
}
export interface Prompt {
  id: string;
  state: 'queued' | 'active' | 'ended';
  outcome?: 'answered' | 'cancelled' | 'timeout';
  value?: string | number | boolean;
  /** The place of a menu's chosen item, from 0. */
  index?: number;
}
export interface Token {
  /** False while the daemon has no tokens, and lets anyone in. */
  required: boolean;
  scopes: ('read' | 'write' | 'keys' | 'admin')[];
  /** It may use only these. */
  displays?: string[];
}
export interface Device {
  driver: string;
  title: string;
  bus: string;
  address?: number;
  warnings: string[];
  commands: {
    name: string;
    description: string;
    /** It needs `confirm: true`. */
    destructive: boolean;
    /** Painting pauses after it, until the next write. */
    draws: boolean;
    schema: Record<string, unknown>;
  }[];
}
export interface Bus {
  id: string;
  kind: 'i2c' | 'serial' | 'gpio' | 'evdev';
  device: string;
  clockHz?: number;
  displays: string[];
  bytes: number;
  transfers: number;
  errors: number;
  busyMs: number;
  /** The share of the time since start-up that it has been busy. */
  load: number;
  /** Transfers that wait for their turn. */
  waiting: number;
}
export interface FoundDevice {
  address: number;
  hex: string;
  /** A kernel driver holds the address. */
  claimed: boolean;
  /** Those that are usual at this address, likeliest first. */
  drivers: string[];
  note?: string;
  /** The display that is configured there. */
  display?: string;
}
export interface Diagnostics {
  version: string;
  node: string;
  uptimeMs: number;
  /** The demo has none. */
  configFile?: string;
  /** The file has changed since the daemon read it. */
  configChanged: boolean;
  /** The last 50 times that a display or a keypad went offline, oldest first. */
  faults: {
    ageMs: number;
    display: string;
    /** The keypad's driver, if it was a keypad that failed. */
    keypad?: string;
    error: Fault;
  }[];
}
export interface Bridges {
  mqtt: MqttStatus;
  lcdproc: {
    configured: boolean;
    listeners: LcdprocListener[];
  };
}
export interface MqttStatus {
  configured: boolean;
  connected: boolean;
  /** Only its scheme, host and port. */
  broker?: string;
  /** Its topics begin with `lcdhub/<node>/`. */
  node?: string;
  /** Of the protocol, while connected. */
  version?: string;
  /** The displays are announced to Home Assistant. */
  discovery?: boolean;
  lastError?: BridgeError;
}
/** It is kept after the bridge has recovered. */
export interface BridgeError {
  /** The cause, and what to do. */
  message: string;
  /** How long ago it last happened. */
  ageMs: number;
}
export interface LcdprocListener {
  display: string;
  host: string;
  port: number;
  listening: boolean;
  lastError?: BridgeError;
  clients: LcdprocClient[];
}
export interface LcdprocClient {
  /** Its screens are named `lcdproc:<id>:...`. */
  id: number;
  /** What it calls itself. */
  name?: string;
  /** Where it connects from. */
  address?: string;
  screens: number;
  /** Those that it has reserved. */
  keys: string[];
  menu: boolean;
}
/** The first message: a snapshot. Without the `read` scope it lists no display. */
export interface Hello {
  type: 'hello';
  /** Changes when the daemon restarts. */
  boot: string;
  /** Of the latest event so far. */
  seq: number;
  displays: Display[];
}
/** A key that no prompt took. */
export interface KeyEvent {
  type: 'key';
  /** Counts all events since the daemon started. */
  seq: number;
  /** ISO 8601, in UTC. */
  time: string;
  display: string;
  /** The name from the key map, or the code in hex if it has none. */
  key: string;
  code: number;
  action: 'press' | 'repeat' | 'release';
}
/** New content or settings have reached the display. */
export interface FrameEvent {
  type: 'frame';
  /** Counts all events since the daemon started. */
  seq: number;
  /** ISO 8601, in UTC. */
  time: string;
  display: string;
  /** Rises with every write and every change of the frame. */
  revision: number;
  /** The visible frame: one full-width string a row. */
  lines: string[];
  /** The name of the visible screen. */
  screen?: string;
  /** The backlight as it is now, after timeouts and flashes. */
  lit: boolean;
  settings: Settings;
}
/** A display has come online or gone offline. */
export interface StatusEvent {
  type: 'status';
  /** Counts all events since the daemon started. */
  seq: number;
  /** ISO 8601, in UTC. */
  time: string;
  display: string;
  status: 'starting' | 'online' | 'offline';
  error?: Fault;
}
/** A keypad with a connection of its own has come online or gone offline. */
export interface KeypadEvent {
  type: 'keypad';
  /** Counts all events since the daemon started. */
  seq: number;
  /** ISO 8601, in UTC. */
  time: string;
  display: string;
  driver: string;
  bus: string;
  address?: number;
  status: 'starting' | 'online' | 'offline';
  error?: Fault;
}
/** A prompt has begun or ended. Its answer is never in an event. */
export interface PromptEvent {
  type: 'prompt';
  /** Counts all events since the daemon started. */
  seq: number;
  /** ISO 8601, in UTC. */
  time: string;
  display: string;
  /** Left out for a PIN, whose id is its caller's secret. */
  id?: string;
  prompt: 'menu' | 'confirm' | 'number' | 'pin' | 'text';
  state: 'queued' | 'active' | 'ended';
  outcome?: 'answered' | 'cancelled' | 'timeout';
}
/** Some of the keys that `since` asked for are no longer held. */
export interface Gap {
  type: 'gap';
}
/** RFC 9457. */
export interface Problem {
  type: string;
  title: string;
  status: number;
  /** Stable. Later releases may add codes. */
  code:
    | 'invalid-request'
    | 'invalid-body'
    | 'invalid-argument'
    | 'confirmation-required'
    | 'not-supported'
    | 'unauthorized'
    | 'forbidden'
    | 'origin-not-allowed'
    | 'host-not-allowed'
    | 'not-found'
    | 'method-not-allowed'
    | 'request-timeout'
    | 'address-in-use'
    | 'body-too-large'
    | 'unsupported-media-type'
    | 'upgrade-required'
    | 'rate-limited'
    | 'limit-reached'
    | 'headers-too-large'
    | 'internal-error'
    | 'verify-failed'
    | 'display-offline'
    | 'bus-unavailable'
    | 'not-ready';
  /** The cause, and what to do. */
  detail: string;
  errors?: {
    field: string;
    message: string;
  }[];
  error?: Fault;
  /** Those that are not online. */
  displays?: string[];
}

export const ROUTES: Record<keyof Operations, [method: string, path: string, bodyField?: string]> = {
  health: ['GET', '/healthz'],
  readiness: ['GET', '/readyz'],
  metrics: ['GET', '/metrics'],
  openapi: ['GET', '/openapi.json'],
  asyncapi: ['GET', '/asyncapi.json'],
  text: ['PUT', '/v1/displays/{id}/text'],
  clear: ['DELETE', '/v1/displays/{id}/text'],
  line: ['PUT', '/v1/displays/{id}/lines/{row}'],
  write: ['POST', '/v1/displays/{id}/write'],
  listDisplays: ['GET', '/v1/displays'],
  getDisplay: ['GET', '/v1/displays/{id}'],
  settings: ['PATCH', '/v1/displays/{id}/settings'],
  repaint: ['POST', '/v1/displays/{id}/repaint'],
  getImage: ['GET', '/v1/displays/{id}/image.svg'],
  screen: ['PUT', '/v1/displays/{id}/screens/{name}'],
  getScreen: ['GET', '/v1/displays/{id}/screens/{name}'],
  deleteScreen: ['DELETE', '/v1/displays/{id}/screens/{name}'],
  listScreens: ['GET', '/v1/displays/{id}/screens'],
  rotate: ['POST', '/v1/displays/{id}/rotation'],
  notify: ['POST', '/v1/displays/{id}/notifications'],
  preview: ['POST', '/v1/displays/{id}/preview'],
  value: ['PUT', '/v1/displays/{id}/values/{name}', 'value'],
  getValue: ['GET', '/v1/displays/{id}/values/{name}'],
  deleteValue: ['DELETE', '/v1/displays/{id}/values/{name}'],
  listValues: ['GET', '/v1/displays/{id}/values'],
  webhook: ['POST', '/v1/displays/{id}/webhook', 'payload'],
  glyph: ['PUT', '/v1/displays/{id}/glyphs/{name}'],
  getGlyph: ['GET', '/v1/displays/{id}/glyphs/{name}'],
  deleteGlyph: ['DELETE', '/v1/displays/{id}/glyphs/{name}'],
  listGlyphs: ['GET', '/v1/displays/{id}/glyphs'],
  listIcons: ['GET', '/v1/displays/{id}/icons'],
  prompt: ['POST', '/v1/displays/{id}/prompts'],
  getPrompt: ['GET', '/v1/displays/{id}/prompts/{promptId}'],
  cancelPrompt: ['DELETE', '/v1/displays/{id}/prompts/{promptId}'],
  key: ['POST', '/v1/displays/{id}/keys'],
  getToken: ['GET', '/v1/token'],
  getDevice: ['GET', '/v1/displays/{id}/device'],
  command: ['POST', '/v1/displays/{id}/device/{command}'],
  listBuses: ['GET', '/v1/buses'],
  scan: ['POST', '/v1/buses/{bus}/scan'],
  getDiagnostics: ['GET', '/v1/diagnostics'],
  listBridges: ['GET', '/v1/bridges'],
};
