import type { VNode } from 'preact';
import { Thumbnail } from '../parts/pictures.js';
import { useReveal } from '../parts/use-reveal.js';
import { images } from '../state/images.js';
import { linkTo } from '../state/route.js';
import { displays, target } from '../state/session.js';

export function DisplayStrip(): VNode | null {
  const row = useReveal(`${target.value} of ${displays.value.length}`);
  if (displays.value.length < 2) return null;
  return (
    <nav id="displays" ref={row} aria-label="Displays">
      {displays.value.map(({ id, status }) => (
        <a key={id} href={linkTo({ display: id })} aria-current={id === target.value}>
          <Thumbnail svg={images.value.get(id)} />
          <span class="state" data-state={status}>
            {status === 'online' ? id : `${id} (${status})`}
          </span>
        </a>
      ))}
    </nav>
  );
}
