import { ByteStream } from '../sources/byte-stream.js';
import { whereFrom } from '../streams.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import { interleavedTracks } from '../track/interleaved.js';
import type { InterleavedFile } from '../track/interleaved.js';
import { FLV_START, FlvReader } from './samples.js';
import type { FlvPlace } from './samples.js';
import { FlvSearch } from './search.js';

export async function open(source: Bytes, context: ReaderContext): Promise<Streams> {
  const search = source instanceof ByteStream ? undefined : new FlvSearch(source);
  let firstReader: FlvReader | undefined;
  const file: InterleavedFile<FlvPlace> = {
    start: FLV_START,
    read(from, reading) {
      const reader = new FlvReader(source, from, reading);
      firstReader ??= reader;
      return reader.samples();
    },
    jump: async (kind, time, known) =>
      kind === 'video' ? search?.findKey(time, known) : search?.findSound(time, known),
    findEnd: async (known) => search?.findEnd(known),
    announcesSound: () => firstReader?.announcesSound ?? false,
  };
  const { video, audio } = await interleavedTracks(file, source, context);
  return { container: 'flv', video: await openVideo(video, context), audio, ...whereFrom(source) };
}
