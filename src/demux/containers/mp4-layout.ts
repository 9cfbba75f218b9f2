import { EncodedPacketSink } from 'mediabunny';
import type { InputVideoTrack } from 'mediabunny';
import { truncatedFile } from '../errors.js';
import { countUpTo } from '../frame-index.js';
import { MIB } from '../sources/byte-source.js';
import type { ByteSource } from '../sources/byte-source.js';
import { microseconds, UNEDITED } from '../streams.js';
import type { TimeTable } from '../streams.js';
import type { TrackLayout } from './container-video.js';
import { timeShown } from './key-time.js';
import type { ReadBytes } from './mp4-boxes.js';
import { endsInsideMedia, entryInFragment, hasFragmentIndex, trackOf } from './mp4-movie.js';
import type { Movie } from './mp4-movie.js';
import { packetsFrom } from './packets.js';

/** Walking the fragments of a larger file on a server would take a request for each. */
const MAX_WALKED_BYTES = 64 * MIB;

/** `source` is missing for a stream. */
export async function mp4Layout(
  movie: Movie,
  video: InputVideoTrack,
  source: ByteSource | undefined,
): Promise<TrackLayout> {
  const track = trackOf(movie, video);
  const { edits = UNEDITED, entries = [], entryRuns = [], sampleCount = 0, openKeySamples = [] } = track ?? {};
  const read: ReadBytes | undefined = source && ((start, end) => source.read(start, end));
  const isCut = source && !movie.isFragmented && (await endsInsideMedia(source, false));
  const listed = movie.isFragmented ? undefined : track?.readTimes();
  const times = listed && isCut ? await timesOfPresentSamples(listed, video) : listed;
  return {
    edits,
    times,
    timeShown: movie.isFragmented ? timeShown : undefined,
    openKeyTimes: times && openKeySamples.map((sample) => times.timestamps[sample]).filter(Number.isFinite),
    // Outside fragments, mediabunny numbers packets as the file numbers its samples.
    entryOf: async ({ sequenceNumber }) => {
      if (entries.length <= 1) return entries[0];
      if (sequenceNumber >= sampleCount)
        return entries[read ? await entryInFragment(read, sequenceNumber, track!.id) : 0];
      return entries[entryRuns[countUpTo(entryRuns, sequenceNumber, (run) => run.firstSample) - 1]?.entry];
    },
    findEnd: async () => {
      if (movie.statedDuration)
        return microseconds(Math.max(0, await video.getFirstTimestamp())) + movie.statedDuration;
      const isCheap = source && (!source.remote || (source.remote.servesRanges && (await hasFragmentIndex(source))));
      return isCheap ? microseconds(await video.computeDuration()) : undefined;
    },
    checkEnd: async (last) => {
      const present = last ? last.sequenceNumber + 1 : 0;
      if (present < sampleCount)
        throw truncatedFile(`it holds ${present} of the ${sampleCount} pictures that it lists`);
      if (isCut) throw truncatedFile('it ends inside its media data');
      if (!source || !movie.isFragmented || (source.remote && source.size > MAX_WALKED_BYTES)) return;
      if (await endsInsideMedia(source, true)) throw truncatedFile('it ends inside a fragment');
    },
  };
}

async function timesOfPresentSamples({ timestamps, durations }: TimeTable, video: InputVideoTrack): Promise<TimeTable> {
  const sink = new EncodedPacketSink(video);
  let present = 0;
  for await (const _ of packetsFrom(sink, () => sink.getFirstPacket({ metadataOnly: true }), true)) present++;
  return { timestamps: timestamps.subarray(0, present), durations: durations.subarray(0, present) };
}
