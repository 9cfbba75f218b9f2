import type { Sample, SampleTrack } from '../container.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream } from '../sources/byte-stream.js';
import { FileWindow, StreamWindow } from '../sources/byte-window.js';
import type { ByteWindow } from '../sources/byte-window.js';
import { UNEDITED, whereFrom } from '../streams.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import { tracksOfStream } from '../track/stream-tracks.js';
import type { StreamTracks } from '../track/stream-tracks.js';
import { ClusterWalk, startOf } from './cluster-walk.js';
import { picturesOf, SoundTimer } from './samples.js';
import { readSegment } from './segment.js';
import type { Segment } from './segment.js';
import { StoredFile } from './stored-file.js';

export async function open(source: Bytes, context: ReaderContext): Promise<Streams> {
  const bytes = source instanceof ByteStream ? new StreamWindow(source) : new FileWindow(source);
  const segment = await readSegment(bytes, 0, context);
  const { video, audio } =
    source instanceof ByteStream
      ? await tracksOfStream(streamSamples(bytes, segment, context), () => false, segment.sound?.coding)
      : await fileTracks(source, segment, context);
  const { rotation, flip, hasDecodingTimes } = segment.video;
  video.hasDecodingTimes ??= hasDecodingTimes;
  return {
    container: segment.isWebM ? 'webm' : 'matroska',
    video: await openVideo(Object.assign(video, { rotation, flip }), context),
    audio,
    ...whereFrom(source),
  };
}

async function fileTracks(source: ByteSource, segment: Segment, context: ReaderContext): Promise<StreamTracks> {
  const file = new StoredFile(source, segment, context);
  const video: SampleTrack = file;
  video.hasDecodingTimes = segment.video.hasDecodingTimes && (await file.hasAscendingTimes());
  const { sound } = segment;
  return { video, audio: sound ? { ...sound.coding, edits: UNEDITED, packets: (from) => file.sound(from) } : null };
}

/** No picture waits for the next, so one that states no length is given that of the one before it. */
async function* streamSamples(
  bytes: ByteWindow,
  segment: Segment,
  context: ReaderContext,
): AsyncGenerator<Sample, void> {
  const timer = new SoundTimer();
  let previous = Infinity;
  for await (const block of new ClusterWalk(bytes, startOf(segment), context)) {
    if (block.kind === 'sound') yield* timer.push(block);
    else {
      yield* picturesOf(block, block.duration || Math.max(0, block.timestamp - previous), false, context);
      previous = block.timestamp;
    }
  }
  yield* timer.push();
}
