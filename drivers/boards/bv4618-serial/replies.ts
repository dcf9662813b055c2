import { BusError } from '../../bus/error.js';
import type { SerialLink } from '../../bus/serial/link.js';

/** What a reply is made of. Any other byte will do as the ACK that ends one. */
export const REPLY_CHARACTER = /[0-9A-Za-z.]/;
/** More than a full window's ACKs and a reply: beyond this it is noise. */
const LONGEST_REPLY_BYTES = 64;

/**
 * It is not known which commands are acknowledged, so ACKs before the reply are skipped, not counted. The board
 * may first work for `backlogMs` on what it was sent before.
 */
export async function readReply(
  link: SerialLink,
  replyMs: number,
  backlogMs: number,
): Promise<{ reply: string; hasAck: boolean }> {
  let reply = '';
  let hasAck = false;
  for (let count = 0; count < LONGEST_REPLY_BYTES && !hasAck; count++) {
    const byte = await link.readByte(replyMs + (reply ? 0 : backlogMs));
    if (byte === undefined) break;
    const character = String.fromCharCode(byte);
    if (REPLY_CHARACTER.test(character)) reply += character;
    else hasAck = reply !== '';
  }
  return { reply, hasAck };
}

/** Why a board gives no right reply. `heard` is what came instead, if anything. */
export function silence(device: string, rates: Iterable<number>, heard: string): BusError {
  const where = `${device} at ${[...rates].join(' or ')} baud`;
  const rateCure = 'A board keeps the rate that it first heard until its power is switched off and on.';
  if (heard) {
    return new BusError(
      'bad-answer',
      `The device on ${where} answers "${heard}", which no BV4618 would.`,
      `Check the device and baudRate, and that no login console uses the port. ${rateCure}`,
      true,
    );
  }
  return new BusError(
    'no-answer',
    `No BV4618 answers on ${where}.`,
    `Check its power, wiring and baudRate. ${rateCure} If its TX pin is not connected, set txWired: false.`,
    true,
  );
}
