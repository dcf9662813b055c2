import type { VNode } from 'preact';
import { DAEMON_URL } from '../daemon.js';
import { Action, Needs } from '../parts/action.js';
import { Copyable } from '../parts/copyable.js';
import { Section } from '../parts/section.js';
import { act } from '../state/actions.js';
import { access, target } from '../state/session.js';

const MESSAGE = { title: 'Backup', message: 'Finished in 4 min' };
const ALERT = { alerts: [{ labels: { alertname: 'Test alert' }, annotations: { summary: 'Ends in 15 s' } }] };
const ALERT_MS = 15_000;

export function Webhook(): VNode {
  const needsToken = access.value?.required;
  const url = `${DAEMON_URL}/v1/displays/${target.value || 'ID'}/webhook${needsToken ? '?token=YOUR-TOKEN' : ''}`;
  const isLocal = /^(localhost|127\.|\[::1])/.test(location.hostname);
  return (
    <Section title="Webhook">
      <p class="hint">
        Give this URL to Alertmanager, Grafana, Uptime Kuma, or anything that is made for ntfy, Gotify or
        Slack.
        {needsToken && ' Put in a token that has the write scope.'}
        {isLocal && " A sender on another machine needs this one's name in it."}
      </p>
      <Copyable id="webhook" text={url} what="the webhook's URL" />
      <Needs scopes={['write']} to="try it" />
      <div class="row">
        <Action onClick={() => act('webhook', { payload: MESSAGE })}>Try a message</Action>
        <Action onClick={() => act('webhook', { payload: ALERT, ttlMs: ALERT_MS })}>Try an alert</Action>
      </div>
    </Section>
  );
}
