import { GROUPS, type MqttConfig } from './config.js';

const ROOT = 'lcdhub';

/** The topics of one node. Give `+` as a display to make a filter. */
export class Topics {
  /** The whole daemon's, which carries the last will. */
  readonly availability: string;
  /** Where Home Assistant says that it has started. */
  readonly birth: string;

  constructor(private readonly config: MqttConfig) {
    this.availability = `${ROOT}/${config.node}/availability`;
    this.birth = `${config.discoveryPrefix}/status`;
  }

  display(id: string, leaf: string): string {
    return `${ROOT}/${this.config.node}/${id}/${leaf}`;
  }

  group(name: string, leaf: string): string {
    return `${ROOT}/${GROUPS}/${name}/${leaf}`;
  }

  discovery(id: string): string {
    return `${this.config.discoveryPrefix}/device/${ROOT}-${this.config.node}/${id}/config`;
  }
}
