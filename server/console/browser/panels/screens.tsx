import type { VNode } from 'preact';
import type { Display, Screen, Widget } from '../../../client/index.js';
import { openScreen } from '../editor/draft.js';
import { roughTime } from '../format.js';
import { Action, Needs } from '../parts/action.js';
import { Thumbnail } from '../parts/pictures.js';
import { Notices, Prose } from '../parts/prose.js';
import { Section } from '../parts/section.js';
import { act } from '../state/actions.js';
import { linkTo } from '../state/route.js';
import { selected, target } from '../state/session.js';
import { useAnswer } from '../state/use-answer.js';

/** Each picture is drawn by the daemon, so there are only so many, and they are renewed slowly. */
const MAX_PICTURES = 12;
const PICTURE_REST_MS = 3000;

/** A clock with a bar under it, for any size of display. */
function addExample({ rows }: Display): Promise<unknown> {
  const clock = { type: 'clock', align: 'center' } as const;
  const bar = { type: 'bar', row: rows - 1, value: 0.62 } as const;
  const above: Widget = rows > 2 ? { ...clock, big: true, height: 2 } : { ...clock, format: 'HH:mm:ss' };
  return act('screen', {
    name: 'example',
    priority: 60,
    ttlMs: 20_000,
    widgets: rows === 1 ? [clock] : [above, bar],
  });
}

function Picture({ widgets }: Pick<Screen, 'widgets'>): VNode {
  return <Thumbnail svg={useAnswer('preview', { display: target.value, widgets }, PICTURE_REST_MS)?.svg} />;
}

interface RowProps {
  screen: Screen;
  turnMs: number | undefined;
  hasPicture: boolean;
}

function ScreenRow({ screen, turnMs, hasPicture }: RowProps): VNode {
  const { name, kind, priority, ttlMs, visible, why, error, widgets, deletable } = screen;
  const verb =
    name === 'main' ? 'Clear' : kind === 'notification' || name.startsWith('alert:') ? 'Dismiss' : 'Delete';
  const edit = (): void => {
    openScreen(screen, turnMs);
    location.hash = linkTo({ tab: 'design' });
  };
  return (
    <li class={visible ? 'screen showing' : 'screen'}>
      {hasPicture ? <Picture widgets={widgets} /> : <span />}
      <div>
        <div class="row">
          <span class="name" title={name}>
            {name}
          </span>
          {kind === 'screen' && (
            <Action look="quiet" label={`Edit ${name}`} needs={[]} onClick={edit}>
              Edit
            </Action>
          )}
          {deletable && (
            <Action look="quiet" label={`${verb} ${name}`} onClick={() => act('deleteScreen', { name })}>
              {verb}
            </Action>
          )}
        </div>
        <p class="hint">
          <span class="badge" data-tone={visible ? 'good' : undefined}>
            {visible ? 'showing' : why.code.replace('-', ' ')}
          </span>
          {` priority ${priority}`}
          {ttlMs !== undefined && `, lasts ${roughTime(ttlMs)}`}
        </p>
        <p class="why">
          <Prose text={why.message} />
        </p>
        {error && <p class="error">{error}</p>}
      </div>
    </li>
  );
}

export function ScreensPanel(): VNode {
  const display = selected.value;
  const list = useAnswer('listScreens', { display: target.value });
  if (!display) return <Needs scopes={['read']} to="list the screens" />;
  const { screens = [], held = false, hints = [], turnMs } = list ?? {};
  const turns = (
    <span role="group" aria-label="Turns">
      <Action look="quiet" onClick={() => act('rotate', { step: -1 })}>
        Previous
      </Action>
      <Action look="quiet" onClick={() => act('rotate', { hold: !held })}>
        {held ? 'Resume' : 'Hold'}
      </Action>
      <Action look="quiet" onClick={() => act('rotate', { step: 1 })}>
        Next
      </Action>
    </span>
  );
  return (
    <>
      <Needs scopes={['write']} to="change the screens" />
      <Section title="Screens, in order" tools={turns}>
        <Notices texts={hints} />
        <ol id="screens" class="list">
          {screens
            .toSorted((a, b) => a.rank - b.rank)
            .map((screen, index) => (
              <ScreenRow
                key={screen.name}
                screen={screen}
                turnMs={turnMs}
                hasPicture={index < MAX_PICTURES}
              />
            ))}
        </ol>
        <div class="row">
          <a class="button" href={linkTo({ tab: 'design' })}>
            Design a screen
          </a>
          <Action onClick={() => addExample(display)}>Add an example</Action>
        </div>
      </Section>
    </>
  );
}
