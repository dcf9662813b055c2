import { Type } from '@sinclair/typebox';
import { duration } from '../../validation/common-schemas.js';
import { ALERT_PREFIX } from '../../webhook/alert-screen.js';
import { ALERT_TTL_MS, shortened } from '../../webhook/alerts.js';
import { readPayload } from '../../webhook/request.js';
import { readNews } from '../../webhook/senders.js';
import { receiptSchema, type Receipt } from '../display-schemas.js';
import { LIMITS } from '../limits.js';
import { Problem } from '../problem.js';
import { notify } from './notifications.js';
import { displayOperation, whenPainted } from './operation.js';

/** More than anyone reads on a display. */
const LONGEST = { title: 80, text: 240 };

const UNKNOWN =
  'This is not a webhook of Alertmanager, Grafana, Uptime Kuma, ntfy, Gotify, Apprise, Slack or Discord. ' +
  'To show other JSON, send it to values/{name} in place of webhook, and use it in a template.';

export const webhookOperation = displayOperation({
  name: 'webhook',
  summary: 'Take an alert or a message from another program',
  description:
    'It knows Alertmanager, Grafana, Uptime Kuma, ntfy, Gotify, Apprise, Slack and Discord by what they send. ' +
    'A message becomes a notification. A firing alert is a screen until it is resolved.',
  methods: ['POST', 'PUT'],
  path: '/webhook',
  scopes: ['write'],
  tokenInUrl: true,
  bodyBytes: LIMITS.webhookBytes,
  // Clients of Gotify and ntfy add a path of their own to the URL that they are given.
  takesSubpaths: true,
  // Senders add to the query as they like.
  input: Type.Object({
    payload: Type.Unknown({ description: 'Whatever the sender sends.' }),
    ttlMs: Type.Optional(
      duration(
        `An alert that is not repeated goes after this long, by default ${ALERT_TTL_MS / 3_600_000} hours. A message is visible for this long.`,
      ),
    ),
  }),
  bodyField: 'payload',
  readBody: (request) => ({ payload: readPayload(request) }),
  example: { title: 'Backup', message: 'Finished in 4 min' },
  // Several senders take any status but 200 for a failure, and some look for `ok`.
  result: Type.Object({
    ...receiptSchema.properties,
    ok: Type.Boolean(),
    sender: Type.String({ description: 'Whose shape it has.' }),
  }),
  run(display, { payload, ttlMs }, { hub, wait }) {
    const news = readNews(payload);
    if (!news) throw new Problem('invalid-body', UNKNOWN);
    const { sender, message, alerts = [] } = news;
    let receipt: Receipt;
    if (message) {
      const text = [shortened(message.title, LONGEST.title), shortened(message.text, LONGEST.text)]
        .filter(Boolean)
        .join('\n');
      const { name, ...shown } = notify(display, { text, ttlMs, flash: message.urgent });
      receipt = shown;
    } else {
      const dropped = hub.feedsOf(display).alerts.update(alerts, ttlMs);
      const warnings =
        dropped > 0
          ? [`${dropped} alerts were left out, since a display holds ${LIMITS.alerts}. Send fewer.`]
          : [];
      receipt = {
        ...display.receipt(warnings),
        visible: display.showing.screen?.spec.name.startsWith(ALERT_PREFIX) ?? false,
      };
    }
    const result = { ...receipt, ok: true, sender };
    return wait ? whenPainted(display, result) : result;
  },
});
