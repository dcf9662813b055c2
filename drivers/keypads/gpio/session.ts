import type { GpioLink } from '../../bus/gpio/link.js';
import type { Edge, LineRequest } from '../../bus/gpio/transport.js';
import type { Clock } from '../../clock.js';
import type { KeySink } from '../../families/key-sink.js';

/** What the parts of a keypad share from one `init` to the next. */
export interface Session {
  link: GpioLink;
  clock: Clock;
  keys: KeySink;
}

/** Listens to one request's edges. A gap in their numbers is a loss: the kernel's queue was full. */
export function edgeListener(
  keys: KeySink,
  onEdges: (edges: Edge[]) => void,
  onGap?: () => void,
): NonNullable<LineRequest['listener']> {
  let sequence = 0;
  return {
    edges(edges) {
      let from = 0;
      edges.forEach((edge, index) => {
        const isNext = edge.sequence === (sequence + 1) % 2 ** 32;
        sequence = edge.sequence;
        if (isNext) return;
        if (index > from) onEdges(edges.slice(from, index));
        from = index;
        keys.lost();
        onGap?.();
      });
      onEdges(edges.slice(from));
    },
    failed: keys.fail,
  };
}
