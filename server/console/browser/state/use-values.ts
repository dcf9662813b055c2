import type { Value } from '../../../client/index.js';
import { target } from './session.js';
import { useAnswer } from './use-answer.js';

/** The daemon itself reads `system` every two seconds. */
const SYSTEM_REST_MS = 2000;

/** The chosen display's own values, and then the built-in one. */
export function useValues(): Value[] {
  const display = target.value;
  const own = useAnswer('listValues', { display })?.values ?? [];
  const system = useAnswer('getValue', { display, name: 'system' }, SYSTEM_REST_MS);
  return system ? [...own, system] : own;
}
