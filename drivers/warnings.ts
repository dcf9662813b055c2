/**
 * What a driver has to tell the owner about a board that it goes on driving. Each warning is logged when it is
 * raised, and listed with the display until it is withdrawn.
 */
export class Warnings {
  onRaised: ((message: string) => void) | undefined;
  private readonly byTopic = new Map<string, string>();

  get messages(): string[] {
    return [...this.byTopic.values()];
  }

  /** `message` gives the cause, then the cure. A topic keeps its first one, so that noise cannot fill the log. */
  raise(topic: string, message: string): void {
    if (this.byTopic.has(topic)) return;
    this.byTopic.set(topic, message);
    this.onRaised?.(message);
  }

  withdraw(topic: string): void {
    this.byTopic.delete(topic);
  }
}
