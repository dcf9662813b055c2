import { hostname } from 'node:os';
import { Type, type Static } from '@sinclair/typebox';
import { fields } from '../../drivers/schema.js';
import { GROUPS, type MqttConfig } from '../../server/bridges/mqtt/config.js';
import { checkDisplayId } from '../display/references.js';
import type { Setting } from '../setting.js';
import { displayId } from './displays.js';
import { accessFields, readAccess } from './mqtt-access.js';
import type { Context, Section } from './section.js';

const PROTOCOLS = ['mqtt:', 'mqtts:', 'ws:', 'wss:'];

const groupName = Type.String({ pattern: displayId.pattern, examples: ['signs'] });

const schema = fields({
  url: Type.String({
    description: 'The broker: mqtt://, mqtts://, ws:// or wss://.',
    examples: ['mqtt://127.0.0.1:1883'],
  }),
  node: Type.Optional(
    Type.String({
      pattern: displayId.pattern,
      description: "This daemon's name in topics, unique on the broker. Default: the host name.",
      examples: ['porch'],
    }),
  ),
  groups: Type.Optional(
    Type.Union(
      [
        Type.Array(groupName, { description: 'Groups that every display is in.' }),
        Type.Record(Type.String(), Type.Array(displayId), {
          propertyNames: groupName,
          description: 'The displays of each group.',
        }),
      ],
      {
        description:
          'A list of groups for every display, or the displays of each group. All are in `all`, unless it is listed.',
      },
    ),
  ),
  ...accessFields.properties,
  discovery: Type.Boolean({ default: true, description: 'Announce the displays to Home Assistant.' }),
  discoveryPrefix: Type.String({
    pattern: '^[\\w.-]{1,64}(/[\\w.-]{1,64}){0,7}$',
    default: 'homeassistant',
    description: "As set in Home Assistant's MQTT options.",
    examples: ['homeassistant'],
  }),
  keys: Type.Boolean({ default: true, description: 'Publish key presses.' }),
  prompts: Type.Boolean({
    default: false,
    description: 'Let prompts be started over MQTT, whose answers, even a PIN, then cross the broker.',
  }),
  consoleUrl: Type.Optional(
    Type.String({
      description:
        "The console's address for Home Assistant's link, if the daemon is in a container or behind a proxy.",
      examples: ['http://raspberrypi.local:8420'],
    }),
  ),
});

type Given = Static<typeof schema>;

export const mqtt: Section = {
  key: 'mqtt',
  describe: () => schema,
  read(setting, context) {
    const given = setting.given ? setting.fields(schema) : undefined;
    const url = given && readUrl(given.url, setting.child('url'));
    if (!given || !url) return {};
    const { node = hostNode(), discovery, discoveryPrefix, keys, prompts } = given;
    const consoleUrl = given.consoleUrl && readConsoleUrl(given.consoleUrl, setting.child('consoleUrl'));
    if (node === GROUPS) setting.child('node').fail('is taken by the topics of groups. Choose another name.');
    return {
      mqtt: {
        url: `${url.protocol}//${url.host}${url.pathname}${url.search}`,
        node,
        groups: readGroups(given.groups ?? [], setting.child('groups'), context),
        ...readAccess(given, url, setting),
        ...{ discovery, discoveryPrefix, keys, prompts },
        ...(consoleUrl && { consoleUrl }),
      },
    };
  },
};

function hostNode(): string {
  return /[A-Za-z0-9][\w-]{0,63}/.exec(hostname())?.[0] ?? 'lcdhub';
}

function readUrl(text: string, setting: Setting): URL | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // A password with a bare / or # parses as a host and a path, and would be logged as the host.
  const strayRest = url?.protocol.startsWith('ws') ? /[@#]/ : /[^/]/;
  const isSound = url && PROTOCOLS.includes(url.protocol) && url.hostname !== '';
  if (isSound && !strayRest.test(url.pathname + url.search + url.hash)) return url;
  setting.fail(
    "is not a broker's URL. Write mqtt://host:1883, or use mqtts, ws or wss; a password goes under password.",
  );
  return undefined;
}

/** It is published, and Home Assistant refuses a whole device for a link that is not HTTP. */
function readConsoleUrl(text: string, setting: Setting): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname) return url.href;
  setting.fail(
    'is not a plain web address. Write one such as http://raspberrypi.local:8420, with no password or token.',
  );
  return undefined;
}

function readGroups(
  given: Required<Given>['groups'],
  setting: Setting,
  context: Context,
): MqttConfig['groups'] {
  const groups: MqttConfig['groups'] = Array.isArray(given)
    ? [...new Set(given)].map((name) => ({ name }))
    : Object.entries(given).map(([name, displays]) => ({ name, displays }));
  for (const { name, displays = [] } of groups) {
    for (const [index, id] of displays.entries()) checkDisplayId(id, setting.at([name, index]), context);
  }
  return groups.some(({ name }) => name === 'all') ? groups : [{ name: 'all' }, ...groups];
}
