import type { ListenerStatus, MqttStatus } from '../api/bridge-schemas.js';

/** What actions and operations need from the layers above them. */
export interface Outlets {
  /** Runs an operation of the API. Rejects with a `Problem`. */
  perform(op: string, display: string, input: object): Promise<void>;
  /** While there is an MQTT bridge. Gives false if the broker cannot be reached. */
  publish?: ((topic: string, payload: string) => boolean) | undefined;
  /** How the bridges that are configured are doing. */
  bridges?: () => { mqtt: MqttStatus | undefined; listeners: ListenerStatus[] };
  /** By display: whether an LCDproc client or its open menu wants this key. */
  readonly reservations: Map<string, (key: string) => boolean>;
}
