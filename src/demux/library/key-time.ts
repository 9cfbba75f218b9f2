import type { EncodedPacket, EncodedPacketSink } from 'mediabunny';
import { MAX_REORDERING, microseconds } from '../streams.js';
import { packetsFrom } from './packets.js';

/**
 * When a packet of an MP4 fragment is shown. In segments for HLS and DASH, ffmpeg gives the key picture of an open GOP the time of its
 * first leading picture. Its own time is then the one that is missing among the pictures that follow.
 */
export async function timeShown(sink: EncodedPacketSink, packet: EncodedPacket): Promise<number> {
  const stated = microseconds(packet.timestamp);
  // Of two samples with one time, the first has no duration. Other packets thus never wait for those after them.
  if (packet.type !== 'key' || packet.duration > 0) return stated;
  const times: number[] = [];
  for await (const next of packetsFrom(sink, () => sink.getNextPacket(packet, { metadataOnly: true }), true)) {
    if (next.type === 'key' || times.push(microseconds(next.timestamp)) > MAX_REORDERING) break;
  }
  times.sort((a, b) => a - b);
  const steps = times.slice(1).map((time, at) => time - times[at]);
  const step = Math.min(...steps);
  if (times[0] !== stated || !(step > 0 && step < Infinity)) return stated;
  const gap = steps.findIndex((length) => length > 1.5 * step);
  return times.at(gap)! + step;
}
