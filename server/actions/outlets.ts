/** What actions need from the layers above them. */
export interface Outlets {
  /** Runs an operation of the API. Rejects with a `Problem`. */
  perform(op: string, display: string, input: object): Promise<void>;
  /** While there is an MQTT bridge. Gives false if the broker cannot be reached. */
  publish?: ((topic: string, payload: string) => boolean) | undefined;
  /** By display: whether an LCDproc client or its open menu wants this key. */
  readonly reservations: Map<string, (key: string) => boolean>;
}
