/**
 * The differences from a release that are accepted: a closed leak, a corrected result, or a pattern that
 * became wider, which the comparison cannot tell from a narrower one.
 *
 * `finding` is the line that the failing test prints. An entry that matches nothing fails too.
 */
export const EXCEPTIONS: { finding: string; reason: string }[] = [];
