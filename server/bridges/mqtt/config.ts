/** Stands where a node's name does in the topics of groups. */
export const GROUPS = 'groups';

/** How the daemon and a broker know each other. */
export interface BrokerAccess {
  username?: string;
  password?: string;
  /** PEM. */
  tls: { ca?: string; cert?: string; key?: string };
}

export interface MqttConfig extends BrokerAccess {
  /** Without credentials. Its path and query may still hold a secret. */
  url: string;
  node: string;
  /** Without `displays`: every display, also those that a reload adds. */
  groups: { name: string; displays?: string[] }[];
  discovery: boolean;
  discoveryPrefix: string;
  /** Publish key presses. */
  keys: boolean;
  /** Whoever may publish may start a prompt, whose answer is published. */
  prompts: boolean;
  /** The link on Home Assistant's device page, in place of the daemon's own address. */
  consoleUrl?: string;
}
