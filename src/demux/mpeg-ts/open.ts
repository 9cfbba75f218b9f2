import { openMpeg } from '../mpeg/open.js';
import type { ByteSource } from '../sources/byte-source.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { transportStride, TS_SYNC_BYTE } from './signature.js';
import { PACKET_BYTES, TransportPackets } from './transport-packets.js';

export async function open(source: Bytes, context: ReaderContext, head: Uint8Array): Promise<Streams> {
  const streams = await openMpeg(source, context, {
    packetsAt: (position, programs) => new TransportPackets(position, programs),
    mayStopAnywhere: true,
  });
  const { bytes } = streams;
  const isCutCleanly = !bytes || (!bytes.remote && (await endsBetweenPackets(bytes, transportStride(head))));
  return { ...streams, container: 'mpeg-ts', isCutCleanly };
}

/** Whether the last packet is whole. Packets of 204 bytes end with 16 of error correction. */
async function endsBetweenPackets(source: ByteSource, stride: number | undefined): Promise<boolean> {
  const last = source.size - (stride === 204 ? stride : PACKET_BYTES);
  return last >= 0 && (await source.read(last, last + 1))[0] === TS_SYNC_BYTE;
}
