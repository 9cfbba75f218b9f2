// Fragmented MP4 that is read in order: a stream, or the segments of a playlist.

import type { Sample } from '../container.js';
import type { ByteStream, PieceReader } from '../sources/byte-stream.js';
import { StreamWindow } from '../sources/byte-window.js';
import type { ByteWindow } from '../sources/byte-window.js';
import type { ReaderContext } from '../streams.js';
import { tracksOfStream } from '../track/stream-tracks.js';
import type { StreamTracks } from '../track/stream-tracks.js';
import { FILE_START, FragmentWalk } from './fragment-walk.js';
import type { Fragment } from './fragment-walk.js';
import type { Movie } from './movie.js';
import { dataOf, describeSound, describeVideo } from './samples.js';

/**
 * The samples of an initialization segment and the media segments after it, cut into pieces anywhere. Further
 * initialization segments may follow, and `described` is told of each. Times are on the media's own clock, with the
 * start of its edit list applied. The caller closes `pieces`.
 */
export async function* readFragments(
  pieces: PieceReader,
  context: ReaderContext,
  described?: (movie: Movie) => void,
): AsyncGenerator<Sample, void> {
  const bytes = new StreamWindow(pieces);
  let movie: Movie | undefined;
  for await (const fragment of new FragmentWalk(bytes, FILE_START, context, false)) {
    if (fragment.movie !== movie) described?.((movie = fragment.movie));
    yield* samplesOf(fragment, bytes, context);
  }
}

export async function streamTracks(
  stream: ByteStream,
  { sound }: Movie,
  context: ReaderContext,
): Promise<StreamTracks> {
  async function* samples(): AsyncGenerator<Sample, void> {
    const bytes = new StreamWindow(stream);
    for await (const fragment of new FragmentWalk(bytes, FILE_START, context, true)) {
      yield* samplesOf(fragment, bytes, context);
    }
  }
  return tracksOfStream(samples(), () => false, context.isForPlayback ? sound?.entries[0].coding : undefined);
}

/** Pictures and sound in turn, so that neither has to wait for a whole fragment of the other. */
export async function* samplesOf(
  { movie, video, sound }: Fragment,
  bytes: ByteWindow,
  { isForPlayback }: ReaderContext,
): AsyncGenerator<Sample, void> {
  let heard = isForPlayback ? 0 : sound.length;
  for (let seen = 0; seen < video.length || heard < sound.length;) {
    const isVideo = seen < video.length && !(sound[heard]?.timestamp < video[seen].timestamp);
    const listed = isVideo ? video[seen++] : sound[heard++];
    const sample = isVideo
      ? movie.video && describeVideo(movie.video, listed)
      : movie.sound && describeSound(movie.sound, listed);
    const data = await dataOf(bytes, listed);
    if (sample && data) yield { ...sample, data };
  }
}
