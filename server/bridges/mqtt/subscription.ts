export interface Message {
  topic: string;
  payload: Buffer;
  contentType: string | undefined;
  retain: boolean;
  /** False on MQTT 3.1.1, where `retain` is set only on what the broker replays. */
  knowsRetain: boolean;
}

export interface Subscription {
  filter: string;
  /** Asks for `retain` as the publisher set it, rather than on replays alone. */
  retainAsPublished?: boolean;
  /** `wildcards` are the topic's levels where the filter has `+`. */
  receive(message: Message, wildcards: string[]): void;
}

export function deliver(message: Message, subscriptions: readonly Subscription[]): void {
  const levels = message.topic.split('/');
  for (const subscription of subscriptions) {
    const wanted = subscription.filter.split('/');
    if (wanted.length !== levels.length || wanted.some((level, at) => level !== '+' && level !== levels[at]))
      continue;
    const wildcards = levels.filter((_, at) => wanted[at] === '+');
    subscription.receive(message, wildcards);
  }
}
