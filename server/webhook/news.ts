/** Something to show once. */
export interface Message {
  title: string;
  text: string;
  urgent: boolean;
}

/** Something to show until its sender says that it is over. */
export interface Alert extends Message {
  /** Tells it from its sender's other alerts. */
  id: string;
  firing: boolean;
}

/** What one call of the webhook says. */
export interface News {
  sender: string;
  message?: Message;
  alerts?: Alert[];
}
