/** The groups of the API page, with the everyday ones first. */
const TAGS: Record<string, string> = {
  Text: 'Put text on a display.',
  Screens: 'Named screens with widgets and templates, and notifications.',
  Values: 'Live data for templates to show.',
  Displays: 'What there is, how it is doing, and its settings.',
  Keypad: 'Ask questions, and press virtual keys.',
  Webhook: 'Alerts and messages from other programs.',
  Glyphs: 'Characters of your own.',
  Buses: 'How busy the buses are, and what is on them.',
  Bridges: 'MQTT and LCDproc.',
  Token: 'What the caller may do.',
  Service: 'Health, metrics and these documents.',
  Device: "A board's own commands, for setting it up. Everyday use needs none.",
  'Device commands': 'Each of those commands, with its arguments and the boards that have it.',
};

export function tagsOf(topics: readonly string[]): { name: string; description: string }[] {
  const unknown = topics.find((topic) => !(topic in TAGS));
  if (unknown)
    throw new Error(`The topic ${unknown} has no place on the API page. Add it to openapi/tags.ts.`);
  return Object.entries(TAGS)
    .filter(([name]) => topics.includes(name))
    .map(([name, description]) => ({ name, description }));
}
