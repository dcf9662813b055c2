/** A request or an MQTT message, before its fields are known. */
export interface RawRequest {
  bytes: Uint8Array;
  /** The Content-Type, or an empty string. */
  type: string;
  headers: Readonly<Record<string, string | string[] | undefined>>;
  query: Readonly<Record<string, unknown>>;
  /** Hears what was guessed or left out in reading it. */
  warn: (warning: string) => void;
}
