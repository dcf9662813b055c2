/** A 16-key pad's letters, the cross on a 12-key pad, and the named buttons. */
export const DEFAULT_KEYS = {
  ...{ A: 'Up', B: 'Down', C: 'Left', D: 'Right' },
  ...{ 2: 'Up', 8: 'Down', 4: 'Left', 6: 'Right' },
  Select: 'Enter',
  Back: 'Escape',
};
/** A pad of five buttons has no spare key for the menu, so a long press opens it. */
export const DEFAULT_LONG_KEYS = { Select: 'Escape' };
