import { UnsupportedInputFormatError } from 'mediabunny';
import type { EncodedPacket, EncodedPacketSink } from 'mediabunny';
import { named, unknownFormat } from '../errors.js';
import { microseconds } from '../streams.js';
import type { AudioPacket } from '../streams.js';

/** The library's time for ours. A microsecond more makes up for our rounding. */
export function seconds(time: number): number {
  return (time + 1) / 1e6;
}

export function timingOf({ type, timestamp, duration, data }: EncodedPacket): AudioPacket {
  const start = microseconds(timestamp);
  return { type, timestamp: start, duration: microseconds(timestamp + duration) - start, data };
}

/** Once a source is open, only a playlist's segments can still be of an unknown format. */
export function namedReadError(error: unknown): unknown {
  if (!(error instanceof UnsupportedInputFormatError)) return named(error);
  return unknownFormat('A segment of the playlist is empty, or not a video in a known format');
}

/** Packets in decoding order, none read before it is asked for. */
export async function* packetsFrom(
  sink: EncodedPacketSink,
  findFirst: () => Promise<EncodedPacket | null>,
  metadataOnly = false,
): AsyncGenerator<EncodedPacket, void> {
  try {
    for (let packet = await findFirst(); packet; packet = await sink.getNextPacket(packet, { metadataOnly })) {
      yield packet;
    }
  } catch (error) {
    throw namedReadError(error);
  }
}

export function bytesOf(description: AllowSharedBufferSource | undefined): Uint8Array | undefined {
  if (!description) return undefined;
  if (!ArrayBuffer.isView(description)) return new Uint8Array(description).slice();
  return new Uint8Array(description.buffer, description.byteOffset, description.byteLength).slice();
}
