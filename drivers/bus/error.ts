export type BusErrorCode =
  | 'no-answer'
  | 'bad-answer'
  | 'bus-missing'
  | 'permission-denied'
  | 'device-not-granted'
  | 'address-claimed'
  | 'port-locked'
  | 'bus-stuck'
  | 'module-missing'
  | 'bus-error';

/** A transfer has failed, or the board cannot be reached at all. */
export class BusError extends Error {
  constructor(
    readonly code: BusErrorCode,
    message: string,
    /** What the owner can do about it, in full sentences. */
    readonly cure: string,
    /** The driver has already retried for longer than noise would last. */
    readonly lasting = false,
  ) {
    super(message);
  }
}
