/** CRC-16/X-25, a byte at a time. */
function checksum(bytes: readonly number[]): number[] {
  const crc = bytes.reduce((sum, byte) => {
    const low = (sum ^ byte) & 0xff;
    const mixed = (low ^ (low << 4)) & 0xff;
    return (sum >> 8) ^ (mixed << 8) ^ (mixed << 3) ^ (mixed >> 4);
  }, 0xffff);
  return [~crc & 0xff, (~crc >> 8) & 0xff];
}

export function packetOf(type: number, data: readonly number[]): number[] {
  const body = [type, data.length, ...data];
  return [...body, ...checksum(body)];
}

/**
 * Takes the first whole command out of `input`. How a module recovers is not documented: this one never times
 * out, and drops one byte at a time. It does not complain of 0xFF, which is what a glitch on an idle line reads as.
 */
export function takeCommand(
  input: number[],
  longestData: number,
  report: (violation: string) => void,
): { code: number; data: number[] } | undefined {
  for (; input.length > 0; input.shift()) {
    const [code = 0, length = 0] = input;
    if (code === 0xff) continue;
    if (code > 0x3f || length > longestData) {
      report(`a packet starts with type ${code} and length ${length}`);
      continue;
    }
    if (input.length < length + 4) return undefined;
    const data = input.slice(2, length + 2);
    if (String(packetOf(code, data)) === String(input.slice(0, length + 4))) {
      input.splice(0, length + 4);
      return { code, data };
    }
    report(`command ${code} has a wrong CRC`);
  }
  return undefined;
}
