/**
 * The differences from a release that are accepted: a closed leak, a corrected result, or a pattern that
 * became wider, which the comparison cannot tell from a narrower one.
 *
 * `finding` is the line that the failing test prints. An entry that matches nothing fails too.
 */
export const EXCEPTIONS: { finding: string; reason: string }[] = [
  ...['bv4208', 'bv4218', 'bv4618'].map((driver) => ({
    finding: `config.displays{additionalProperties}(${driver}).timing: the default was "safe", and is "auto"`,
    reason:
      'The display shows the same, sooner. A board that does not keep up gets the safe delays as before.',
  })),
];
