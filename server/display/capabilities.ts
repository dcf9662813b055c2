import type { DisplayCapabilities, Settings } from '../api/display-schemas.js';
import type { DisplayConfig } from './config.js';

export function capabilitiesOf(config: DisplayConfig, virtual: boolean): DisplayCapabilities {
  const board = config.board.capabilities(config.options);
  const { keypads, geometry } = config;
  return {
    brightness: false,
    outputs: 0,
    oled: false,
    ...board,
    power: true,
    cursor: true,
    keypad: keypads.length > 0,
    heldKeys: keypads.some(({ heldKeys }) => heldKeys),
    keys: [...new Set(keypads.flatMap(({ map }) => Object.values(map)))],
    // A board that draws its own dots has a glyph for every cell.
    glyphSlots: config.glyphSlots === Infinity ? geometry.cols * geometry.rows : config.glyphSlots,
    virtual,
  };
}

/** Why this display cannot take a setting. */
export function settingProblem(
  patch: Partial<Settings>,
  capabilities: DisplayCapabilities,
  size: { cols: number; rows: number },
): string | undefined {
  const needs = {
    backlight: 'backlight',
    backlightTimeoutMs: 'backlight',
    contrast: 'contrast',
    color: 'color',
    brightness: 'brightness',
    outputs: 'outputs',
  } as const;
  for (const [setting, capability] of Object.entries(needs)) {
    if (setting in patch && !capabilities[capability]) {
      return `This board has no ${capability} control. Leave out ${setting}; the display's capabilities list what it has.`;
    }
  }
  if (patch.outputs && patch.outputs.length > capabilities.outputs)
    return `This board has ${capabilities.outputs} outputs. Send a list that is no longer.`;
  return patch.cursorAt ? positionProblem(patch.cursorAt, size) : undefined;
}

export function positionProblem(
  { row, col = 0 }: { row: number; col?: number },
  { cols, rows }: { cols: number; rows: number },
): string | undefined {
  if (row >= rows) return `Row ${row} is off this ${cols}x${rows} display. Rows count from 0 to ${rows - 1}.`;
  if (col >= cols)
    return `Column ${col} is off this ${cols}x${rows} display. Columns count from 0 to ${cols - 1}.`;
  return undefined;
}
