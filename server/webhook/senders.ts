import { isRecord } from '../validation/schema-node.js';
import type { Alert, News } from './news.js';

type Fields = Record<string, unknown>;

/** More than real alerts fit in a body. It bounds the work on one that is full of empty ones. */
const LONGEST_LIST = 4096;
const URGENT_SEVERITIES = ['critical', 'error', 'page', 'emergency'];
/** ntfy's two highest, by number and by name. */
const URGENT_NTFY = ['4', '5', 'high', 'max', 'urgent'];
/** From here on, Gotify's app makes a sound and shows a pop-up. */
const URGENT_GOTIFY = 8;

const textOf = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
const fieldsOf = (value: unknown): Fields => (isRecord(value) ? value : {});
const listOf = (value: unknown): Fields[] =>
  Array.isArray(value) ? value.slice(0, LONGEST_LIST).filter(isRecord) : [];
const joined = (...parts: unknown[]): string => [...new Set(parts.map(textOf))].filter(Boolean).join('\n');

/** Alertmanager, and Grafana, which sends the same with more fields. */
function fromAlertmanager(body: Fields): News {
  const alerts = listOf(body.alerts).map((alert): Alert => {
    const [labels, notes] = [fieldsOf(alert.labels), fieldsOf(alert.annotations)];
    const summary = textOf(notes.summary) || textOf(notes.description) || textOf(notes.message);
    const where = textOf(labels.instance);
    return {
      id: textOf(alert.fingerprint) || JSON.stringify(Object.entries(labels).sort()),
      firing: (alert.status ?? body.status) !== 'resolved',
      title: textOf(labels.alertname) || 'Alert',
      // One rule often fires for several machines, with the same summary for each.
      text: joined(summary, summary.includes(where.replace(/:\d+$/, '')) ? '' : where),
      urgent: URGENT_SEVERITIES.includes(textOf(labels.severity).toLowerCase()),
    };
  });
  return { sender: 'orgId' in body ? 'grafana' : 'alertmanager', alerts };
}

/** A heartbeat's status is 0 for down, 1 for up, 2 for pending and 3 for maintenance. A test has none. */
function fromUptimeKuma(body: Fields): News {
  const [heartbeat, monitor] = [fieldsOf(body.heartbeat), fieldsOf(body.monitor)];
  const sender = 'uptime-kuma';
  if (heartbeat.status === undefined)
    return { sender, message: { title: '', text: textOf(body.msg), urgent: false } };
  if (heartbeat.status === 2) return { sender, alerts: [] };
  const name = textOf(monitor.name) || 'Monitor';
  const id = `kuma ${textOf(monitor.id ?? heartbeat.monitorID) || name}`;
  return {
    sender,
    alerts: [
      {
        id,
        firing: heartbeat.status === 0,
        title: `${name} is down`,
        text: textOf(heartbeat.msg),
        urgent: false,
      },
    ],
  };
}

/** Chat markup that would only waste cells: links, bold, and code marks. */
function withoutMarkup(text: string): string {
  return text
    .slice(0, 2000)
    .replace(/<[^<>|\s]+\|([^<>]*)>/g, '$1')
    .replace(/\[([^[\]]*)\]\([^()\s]*\)/g, '$1')
    .replace(/(?<!\w)(\*\*?|__|`)(\S(?:[^*`\n]*\S)?)\1(?!\w)/g, '$2')
    .replaceAll('&lt;', '<')
    .replaceAll('&gt;', '>')
    .replaceAll('&amp;', '&');
}

function chat(sender: string, title: unknown, text: string): News {
  return {
    sender,
    message: { title: withoutMarkup(textOf(title)), text: withoutMarkup(text), urgent: false },
  };
}

function fromSlack(body: Fields): News {
  const [attachment = {}] = listOf(body.attachments);
  // With blocks, `text` is the short form for a phone's notification, which also suits a display.
  const blocks = listOf([body.blocks, attachment.blocks].flat()).map((block) => fieldsOf(block.text).text);
  const details = textOf(attachment.text) || (attachment.title ? '' : attachment.fallback);
  return chat('slack', attachment.title, joined(textOf(body.text) || joined(...blocks), details));
}

function fromDiscord(body: Fields): News {
  const [embed = {}] = listOf(body.embeds);
  const fields = listOf(embed.fields).map(({ name, value }) => `${textOf(name)}: ${textOf(value)}`);
  return chat('discord', embed.title, joined(body.content, textOf(embed.description) || joined(...fields)));
}

/** ntfy, Gotify and Apprise all send a title and a message, and differ in how they say that it is urgent. */
function fromPushService(body: Fields): News {
  const sender = 'topic' in body ? 'ntfy' : 'type' in body || 'body' in body ? 'apprise' : 'gotify';
  const urgent = {
    ntfy: URGENT_NTFY.includes(textOf(body.priority).toLowerCase()),
    apprise: body.type === 'failure',
    gotify: Number(body.priority) >= URGENT_GOTIFY,
  }[sender];
  return { sender, message: { title: textOf(body.title), text: textOf(body.message ?? body.body), urgent } };
}

/** Knows a sender by the shape of what it sends. Undefined for a shape that none has. */
export function readNews(payload: unknown): News | undefined {
  const body = typeof payload === 'string' ? { topic: '', message: payload } : fieldsOf(payload);
  const has = (...names: string[]): boolean => names.some((name) => name in body);
  if (Array.isArray(body.alerts)) return fromAlertmanager(body);
  if (has('heartbeat', 'monitor') && has('msg')) return fromUptimeKuma(body);
  const news =
    has('message', 'body') || (has('topic') && has('title'))
      ? fromPushService(body)
      : has('content', 'embeds')
        ? fromDiscord(body)
        : fromSlack(body);
  return news.message?.title || news.message?.text ? news : undefined;
}
