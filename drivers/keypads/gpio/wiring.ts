export interface EncoderWiring {
  a: number;
  b: number;
  stepsPerDetent: number;
  /** The codes of its two keys. */
  up: number;
  down: number;
}

/** What is on which pin. The lists are empty for parts that a keypad lacks. */
export interface GpioWiring {
  buttons: readonly { pin: number; code: number }[];
  encoder: EncoderWiring | undefined;
  rowPins: readonly number[];
  colPins: readonly number[];
  /** Of the buttons and the encoder. */
  activeHigh: boolean;
  debounceMs: number;
}
