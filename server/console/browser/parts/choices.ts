export const ALIGNS = { Left: 'left', Centre: 'center', Right: 'right' } as const;
export const OVERFLOWS = { Wrap: 'wrap', Clip: 'clip', Scroll: 'scroll', Pages: 'page' } as const;
