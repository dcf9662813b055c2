import { LIMITS } from '../api/limits.js';

/** JSON if it parses, and otherwise the text without its final line break. */
export function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.replace(/\r?\n$/, '');
  }
}

/** Comparing, saving and printing a value all go down through it, and must not run out of stack. */
export function isTooDeep(value: unknown, left: number = LIMITS.valueDepth): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return left === 0 || Object.values(value).some((inner) => isTooDeep(inner, left - 1));
}
