import { Type, type Static } from '@sinclair/typebox';
import { oneOf } from '../../drivers/schema.js';
import { canShow, MAIN, type Screen, type ScreenList, type ScreenSpec } from './stack.js';

export const whySchema = Type.Object(
  {
    code: oneOf(['showing', 'takes-turns', 'held', 'queued', 'covered', 'condition', 'blank']),
    message: Type.String({ description: 'The cause and the cure.' }),
  },
  { title: 'Why', description: 'Why a screen is or is not showing.' },
);

export type Why = Static<typeof whySchema>;

/** Those that can show come first, by priority. Notifications and prompts go ahead of screens. */
export function inOrderOfShowing(screens: ScreenList): Screen[] {
  const weight = ({ spec }: Screen): number =>
    (canShow(spec) ? 1000 : 0) + spec.priority + (spec.kind === 'screen' ? 0 : 0.5);
  return screens.all().sort((a, b) => weight(b) - weight(a));
}

export function whyOf({ spec }: Screen, { visible, held }: ScreenList): Why {
  const shown = visible?.spec;
  if (spec.dormant)
    return { code: 'condition', message: `It shows once its condition, \`${spec.live?.when}\`, is true.` };
  if (!shown || !canShow(spec)) return { code: 'blank', message: 'It shows once you write text to it.' };
  if (spec === shown) return { code: 'showing', message: 'It is on the display now.' };

  const other = `\`${shown.name}\``;
  if (shown.priority > spec.priority) {
    const cure = shown.kind === 'screen' ? `Raise its priority, or remove ${other}.` : 'It shows afterwards.';
    const cause = `${other} has priority ${shown.priority} and covers this one, which has ${spec.priority}.`;
    return { code: 'covered', message: `${cause} ${cure}` };
  }
  if (shown.kind !== 'screen') return { code: 'queued', message: `It waits until ${other} has ended.` };
  if (held)
    return {
      code: 'held',
      message: `The turns are on hold at ${other}. To go on, run \`lcdhub rotate release\`.`,
    };
  return {
    code: 'takes-turns',
    message: `It takes turns with ${other}, since both have priority ${spec.priority}. Raise its priority to keep it showing.`,
  };
}

/**
 * Text stays in `main` until it is cleared, even through a restart, so it gets in the way long after it was
 * written. These sentences say what it, or another screen, keeps from showing.
 */
export function hintsOf(screens: ScreenList, display: { id: string; hasIdle: boolean }): string[] {
  const lasting = inOrderOfShowing(screens)
    .map(({ spec }) => spec)
    .filter((spec) => spec.kind === 'screen' && canShow(spec));
  const main = lasting.find(({ name }) => name === MAIN);
  const clear = `lcdhub clear --display ${display.id}`;
  const clearMain = `To blank \`main\`, run \`${clear}\`.`;
  const idleRule = 'The idle screen shows only when there is no other screen';

  const hints: string[] = [];
  const other = lasting.find((spec) => spec !== main && spec.priority <= (main?.priority ?? -1));
  if (main && other) {
    const effect = other.priority < main.priority ? 'covers' : 'takes turns with';
    hints.push(`The text that was written to \`main\` ${effect} \`${other.name}\`. ${clearMain}`);
  }
  const [first] = lasting;
  if (!display.hasIdle || !first) return hints;
  if (main) return [...hints, `${idleRule}, and \`main\` holds text. ${clearMain}`];
  return [`${idleRule}, and there is \`${first.name}\`. ${removalOf(first, clear)}`];
}

function removalOf({ name, transient }: ScreenSpec, clear: string): string {
  return transient
    ? 'That belongs to the config, an alert or a connected program. To take turns with it, move the idle screen to `screens` in the config.'
    : `To remove that, run \`${clear} --screen ${name}\`.`;
}
