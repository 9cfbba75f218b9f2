// Opens a file that holds nothing but one picture after another, with no index and no mark on its key pictures.

import type { StatedCoding, VideoSample } from '../../codecs/samples.js';
import { codecNamed } from '../../codecs/registry.js';
import { whereFrom } from '../streams.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { openVideo } from './container-video.js';
import { interleavedTracks } from './interleaved.js';
import type { InterleavedFile, Place, Reading } from './interleaved.js';

/** A sample that is larger is taken for damage, and not waited for. */
export const MAX_SAMPLE_BYTES = 2 ** 28;

export type BareSample<At> = Pick<VideoSample, 'timestamp' | 'duration' | 'data'> & { place: At };

export interface VideoOnlyFile<At> {
  coding: StatedCoding;
  start: At;
  isRateAssumed: boolean;
  read(from: At, reading: Reading): AsyncIterable<BareSample<At>>;
}

export async function openVideoOnly<At extends Pick<Place, 'position'>>(
  { coding, start, isRateAssumed, read }: VideoOnlyFile<At>,
  source: Bytes,
  context: ReaderContext,
): Promise<Omit<Streams, 'container'>> {
  const isKey = (await codecNamed(coding.codec).track()).keyTest(coding);
  const file: InterleavedFile<At & Place> = {
    start: { ...start, soundTime: 0 },
    async *read(from, reading) {
      for await (const { place, ...sample } of read(from, reading)) {
        const type = isKey(sample.data) ? 'key' : 'delta';
        const byteLength = sample.data.length;
        yield { kind: 'video', type, ...sample, byteLength, coding, place: { ...place, soundTime: 0 } };
      }
    },
    jump: async () => undefined,
    findEnd: async () => undefined,
    announcesSound: () => false,
  };
  // No sound is looked for.
  const tracks = await interleavedTracks(file, source, { ...context, isForPlayback: false });
  const video = await openVideo({ ...tracks.video, mustScan: true }, context);
  Object.assign(video.facts, { isRateAssumed });
  return { video, audio: null, ...whereFrom(source) };
}
