import type { Display } from '../../display/display.js';
import type { Hub } from '../../hub/hub.js';
import { ifReader, maySee, requireDisplay, requireScopes } from '../access.js';
import { notFound } from '../problem.js';
import { bridgeOperations } from './bridges.js';
import { busOperations } from './buses.js';
import { deviceOperations } from './device.js';
import { diagnosticsOperation } from './diagnostics.js';
import { displayOperations } from './displays.js';
import { glyphOperations } from './glyphs.js';
import { iconsOperation } from './icons.js';
import { keyOperations } from './keys.js';
import { notifyOperation } from './notifications.js';
import { detachedCall, DISPLAY_PATH, type Call, type Operation } from './operation.js';
import { previewOperation } from './preview.js';
import { screenOperations } from './screens.js';
import { textOperations } from './text.js';
import { tokenOperation } from './token.js';
import { validate } from './validate.js';
import { valueOperations } from './values.js';
import { webhookOperation } from './webhook.js';

/** By topic, as the API page groups them. */
export const topics: Readonly<Record<string, readonly Operation[]>> = {
  Text: textOperations,
  Displays: displayOperations,
  Screens: [...screenOperations, notifyOperation, previewOperation],
  Values: valueOperations,
  Webhook: [webhookOperation],
  Glyphs: [...glyphOperations, iconsOperation],
  Keypad: keyOperations,
  Token: [tokenOperation],
  Device: deviceOperations,
  Buses: [...busOperations, diagnosticsOperation],
  Bridges: bridgeOperations,
};

export const operations: readonly Operation[] = Object.values(topics).flat();

const byName = new Map(operations.map((operation) => [operation.name, operation]));

export function operationNamed(name: string): Operation {
  const operation = byName.get(name);
  if (!operation) throw notFound('operation', name, [...byName.keys()]);
  return operation;
}

export function findDisplay({ hub, caller }: Pick<Call, 'hub' | 'caller'>, id: string): Display {
  requireDisplay(caller, id);
  const display = hub.displays.get(id);
  if (display) return display;
  const known = [...hub.displays.keys()].filter((other) => maySee(caller, other));
  throw notFound('display', id, ifReader(caller, known));
}

/**
 * The one door to a display: checks scope, display list and input, then runs the operation. The input is
 * read only once the caller is known to be entitled. A write takes effect before this returns.
 */
export function perform(
  operation: Operation,
  displayId: string | undefined,
  readInput: () => unknown,
  call: Call,
): unknown {
  requireScopes(call.caller, operation.scopes);
  const forDisplay = displayId !== undefined && operation.path.startsWith(DISPLAY_PATH);
  const display = forDisplay ? findDisplay(call, displayId) : undefined;
  return operation.run(validate(operation.input, readInput()), call, display);
}

/** For an action in the config file, which may write to any display. */
export async function performForConfig(
  hub: Hub,
  name: string,
  display: string,
  input: object,
): Promise<void> {
  const call = detachedCall(hub, { name: 'config', scopes: ['read', 'write'] });
  await perform(operationNamed(name), display, () => input, call);
}
