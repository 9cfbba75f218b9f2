import { MvVideoError } from '../../base/errors.js';
import type { BitReader } from '../../engine/bit-reader.js';

/**
 * Gathers what `read` makes of each message of an SEI unit. No sample depends on SEI, so a malformed message is no
 * error: it is dropped with those after it.
 */
export function readSei<Sei extends object>(
  reader: BitReader,
  read: (payloadType: number, payload: Uint8Array) => Sei | undefined,
): Partial<Sei> {
  const sei: Partial<Sei> = {};
  try {
    while (reader.bitsLeft > 16) {
      const payloadType = readByteSum(reader, 'payload_type_byte');
      Object.assign(sei, read(payloadType, reader.bytes('sei_payload', readByteSum(reader, 'payload_size_byte'))));
    }
  } catch (error) {
    if (!(error instanceof MvVideoError)) throw error;
  }
  return sei;
}

export function readByteSum(reader: BitReader, name: string): number {
  for (let sum = 0; ;) {
    const byte = reader.u(name, 8);
    sum += byte;
    if (byte !== 0xff) return sum;
  }
}
