import { randomUUID } from 'node:crypto';
import { Type, type Static } from '@sinclair/typebox';
import { fields } from '../../../drivers/schema.js';
import type { Display } from '../../display/display.js';
import { orNumber } from '../../screens/live.js';
import { mainFromText } from '../../screens/main-screen.js';
import { readableNotification } from '../../screens/notification.js';
import { DEFAULT_PRIORITY } from '../../screens/stack.js';
import { duration, priority } from '../../validation/common-schemas.js';
import { receiptSchema, type Receipt } from '../display-schemas.js';
import { LIMITS } from '../limits.js';
import { limitReached } from '../problem.js';
import { writeOperation } from './operation.js';
import { countOf } from './screens.js';
import { textContent, textFields } from './text.js';

const NOTIFICATION_TTL_MS = 5000;

const notificationSchema = fields({
  ...textFields,
  id: Type.Optional(
    orNumber(
      Type.String({
        minLength: 1,
        maxLength: 64,
        description: 'It replaces the notification that has this `id`.',
      }),
    ),
  ),
  ttlMs: Type.Optional(
    duration(
      `How long it is visible. Default: ${NOTIFICATION_TTL_MS}, or as long as it takes to page or scroll to its end.`,
    ),
  ),
  priority: Type.Optional(priority(DEFAULT_PRIORITY.notification)),
  flash: Type.Optional(Type.Boolean({ description: 'Flash the backlight, even one that is switched off.' })),
});

export function notify(
  display: Display,
  input: Static<typeof notificationSchema>,
): Receipt & { name: string } {
  const {
    id = randomUUID().slice(0, 8),
    ttlMs: givenMs,
    priority = DEFAULT_PRIORITY.notification,
    flash,
    ...given
  } = input;
  const content = textContent(given);
  const name = `notification:${id}`;
  if (!display.screens.get(name) && countOf(display, 'notification') >= LIMITS.notifications) {
    throw limitReached(
      LIMITS.notifications,
      'waiting notifications',
      'Send fewer, or give them a shorter ttlMs.',
    );
  }
  const { widgets, readMs } =
    givenMs === undefined
      ? readableNotification(content, display.surface)
      : { widgets: mainFromText(content, display.surface), readMs: 0 };
  const ttlMs = givenMs ?? Math.max(NOTIFICATION_TTL_MS, readMs);
  return {
    ...display.putScreen({
      name,
      kind: 'notification',
      priority,
      durationMs: ttlMs,
      ttlMs,
      readMs,
      flash,
      widgets,
    }),
    name,
  };
}

export const notifyOperation = writeOperation({
  name: 'notify',
  summary: 'Show a notification, then return to what was there',
  methods: ['POST'],
  path: '/notifications',
  input: notificationSchema,
  example: { text: 'Someone is at the door', ttlMs: 10_000, flash: true },
  bareText: true,
  result: Type.Object({
    ...receiptSchema.properties,
    name: Type.String({ description: 'Its screen, which can be deleted to dismiss it.' }),
  }),
  run: notify,
});
