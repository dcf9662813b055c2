import type { EventOf } from '../../api/event-schemas.js';
import type { KeypadConfig } from '../../display/config.js';
import type { Entity } from './entity.js';

type Kind = 'short_press' | 'long_press';

const payloadOf = (kind: Kind, key: string): string => `${kind} ${key}`;

/** Home Assistant's device triggers, by their ids. A key has a long press only if its keypad can tell. */
export function keyTriggers(keypads: readonly KeypadConfig[], topic: string): Record<string, Entity> {
  const triggers = keypads.flatMap(({ map, heldKeys }) => {
    const kinds: Kind[] = heldKeys ? ['short_press', 'long_press'] : ['short_press'];
    return Object.values(map).flatMap((key) =>
      kinds.map((kind): [string, Entity] => [
        // A name such as # cannot stand in an id.
        `${kind}_${key.replace(/[^A-Za-z0-9]/g, (char) => `_${char.charCodeAt(0).toString(16)}_`)}`,
        {
          platform: 'device_automation',
          automation_type: 'trigger',
          type: `button_${kind}`,
          subtype: key,
          topic,
          payload: payloadOf(kind, key),
        },
      ]),
    );
  });
  return Object.fromEntries(triggers);
}

/** Tells short presses from long ones. Each press is one or the other, so a short one waits for its release. */
export class PressLengths {
  private readonly undecided = new Set<string>();

  /** The payload of the trigger that this event sets off. */
  take({ display, key, code, action }: EventOf<'key'>, keypads: readonly KeypadConfig[]): string | undefined {
    const id = `${display} ${code} ${key}`;
    if (action !== 'press')
      return this.undecided.delete(id)
        ? payloadOf(action === 'repeat' ? 'long_press' : 'short_press', key)
        : undefined;
    const sources = keypads.filter(({ map }) => map[code] === key);
    if (sources.length === 0 || !sources.every(({ heldKeys }) => heldKeys))
      return payloadOf('short_press', key);
    this.undecided.add(id);
    return undefined;
  }
}
