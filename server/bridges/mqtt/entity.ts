/** A component of a Home Assistant device, with that program's own names for its options. */
export type Entity = { platform: string } & Record<string, unknown>;

/** Gives one of a display's topics. */
export type TopicOf = (leaf: string) => string;
