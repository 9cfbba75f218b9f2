import { EncodedPacketSink, MP4, QTFF } from 'mediabunny';
import type { InputVideoTrack } from 'mediabunny';
import { encryptedVideo, truncatedFile } from '../errors.js';
import { countUpTo } from '../frame-index.js';
import { libraryAudio } from '../library/audio.js';
import { createInput, firstVideoTrack } from '../library/input.js';
import { timeShown } from '../library/key-time.js';
import { packetsFrom } from '../library/packets.js';
import { librarySource } from '../library/source.js';
import { libraryVideo } from '../library/video.js';
import type { TrackLayout } from '../library/video.js';
import { MIB } from '../sources/byte-source.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream } from '../sources/byte-stream.js';
import { microseconds, UNEDITED, whereFrom } from '../streams.js';
import type { Bytes, ReaderContext, Streams, TimeTable } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import type { ReadBytes } from './boxes.js';
import {
  endsInsideMedia,
  entryInFragment,
  hasFragmentIndex,
  peeking,
  readMovie,
  startsFragmented,
  trackOf,
} from './movie.js';
import type { Movie } from './movie.js';

/** Walking the fragments of a larger file on a server would take a request for each. */
const MAX_WALKED_BYTES = 64 * MIB;

export async function open(opened: Bytes, context: ReaderContext): Promise<Streams> {
  const mustGather = opened instanceof ByteStream && !(await startsFragmented(peeking(opened)));
  const source = mustGather ? await opened.gather() : opened;
  const origin = whereFrom(source);
  const read = source instanceof ByteStream ? peeking(source) : source.read.bind(source);
  const movie = await readMovie(read, origin.bytes?.size);
  const track = await firstVideoTrack(createInput(librarySource(source), [MP4, QTFF], context));
  if (trackOf(movie, track)?.entries[0].type === 'encv') throw encryptedVideo();
  const video = await openVideo(await libraryVideo(track, await mp4Layout(movie, track, origin.bytes)), context);
  const audio = await libraryAudio(track, context, (sound) => trackOf(movie, sound)?.edits);
  return { container: movie.isQuickTime ? 'mov' : 'mp4', video, audio, ...origin };
}

/** `source` is missing for a stream. */
async function mp4Layout(movie: Movie, video: InputVideoTrack, source: ByteSource | undefined): Promise<TrackLayout> {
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
    codingOf: async ({ sequenceNumber }) => {
      if (entries.length <= 1) return entries[0]?.coding;
      if (sequenceNumber >= sampleCount)
        return entries[read ? await entryInFragment(read, sequenceNumber, track!.id) : 0]?.coding;
      return entries[entryRuns[countUpTo(entryRuns, sequenceNumber, (run) => run.firstSample) - 1]?.entry]?.coding;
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
