/** A seeded source of numbers from 0 up to 1 (a 32-bit linear congruential generator). */
export function seededRandom(seed: number) {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export const pick = <T>(random: () => number, items: readonly T[]) =>
  items[Math.floor(random() * items.length)];
