/** Wirings beside each driver's default. */
export const wirings = [];

/** By driver, what it needs beside its name: `settings`, `sizes` and `settingsFor(size)`. */
export const defaults = {};
