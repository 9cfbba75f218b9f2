import { openMpeg } from '../mpeg/open.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { ProgramPackets } from './program-packets.js';

export async function open(source: Bytes, context: ReaderContext): Promise<Streams> {
  const streams = await openMpeg(source, context, {
    packetsAt: (position, programs) => new ProgramPackets(position, programs),
    mayStopAnywhere: false,
  });
  return { ...streams, container: 'mpeg-ps' };
}
