import { mainPictureOf } from '../codecs/header-stream.js';
import type { ChunkHeaders } from '../codecs/header-stream.js';
import type { VideoConfig } from '../codecs/samples.js';
import { codecOfString } from '../codecs/registry.js';
import type { VideoTrack } from '../demux/types.js';
import { messageOf, MvVideoError } from '../base/errors.js';
import { Survey } from './check/survey.js';
import { HiddenFrames } from './hidden-frames.js';
import { measureQps } from './measure-qps.js';
import { reviewTimeline } from './review-timeline.js';
import { doneStatus } from './timeline.js';
import type { TimelinePicture, TimelineUpdate } from './timeline.js';

/** Bounds the memory: about two hours at 30 pictures a second. */
const MAX_PICTURES = 200_000;

type HeaderFacts = Pick<
  TimelinePicture,
  'type' | 'poc' | 'restartsOrder' | 'qp' | 'isMeanQp' | 'references' | 'hidden' | 'decodedEarlier'
>;
type Describer = (data: Uint8Array, decodeIndex: number) => HeaderFacts | undefined;

/** Reads a whole track, one picture for each update. It never throws: the last update says what went wrong. */
export async function* scanTimeline(track: VideoTrack, limit = MAX_PICTURES): AsyncGenerator<TimelineUpdate, void> {
  const pictures: TimelinePicture[] = [];
  let problem: string | undefined;
  // The pictures before a fault in the file still get their QP.
  for (const stage of [readHeaders(track, pictures, limit), measureQps(track, pictures)]) {
    try {
      yield* stage;
    } catch (error) {
      problem ??= messageOf(error);
    }
  }
  yield { pictures: [], status: doneStatus(problem) };
}

export async function* readHeaders(
  track: Pick<VideoTrack, 'chunks' | 'frameCount' | 'isRateAssumed'>,
  pictures: TimelinePicture[],
  limit: number,
): AsyncGenerator<TimelineUpdate, void> {
  let describe: Describer | undefined;
  let decodeIndex = 0;
  const survey = new Survey();
  const hiddenFrames = new HiddenFrames();
  for await (const chunk of track.chunks()) {
    if (decodeIndex === limit) throw new RangeError(`The timeline ends after ${limit.toLocaleString('en')} pictures.`);
    if (chunk.config) describe = await describerFor(chunk.config, decodeIndex, hiddenFrames);
    await survey.add(chunk);
    const picture: TimelinePicture = {
      decodeIndex,
      timestamp: chunk.timestamp,
      bytes: chunk.data.length,
      key: chunk.type === 'key',
      type: null,
      poc: null,
      qp: null,
      isMeanQp: false,
      references: [],
      ...describe?.(chunk.data, decodeIndex),
    };
    pictures.push(picture);
    const progress = Math.min(1, ++decodeIndex / Math.min(limit, track.frameCount));
    yield { pictures: [picture], status: { stage: 'headers', progress } };
  }
  const reviewed = reviewTimeline(survey, !track.isRateAssumed).flatMap((review, at) => {
    const links = hiddenFrames.linksOf(pictures[at]);
    return review.buffer || review.findings || links ? [(pictures[at] = { ...pictures[at], ...review, ...links })] : [];
  });
  for (const picture of reviewed) yield { pictures: [picture], status: { stage: 'headers', progress: 1 } };
}

/** For the chunks from `firstIndex` to the next configuration. */
async function describerFor(
  config: VideoConfig,
  firstIndex: number,
  hiddenFrames: HiddenFrames,
): Promise<Describer | undefined> {
  const open = await codecOfString(config.codec)?.headers?.();
  const headers = unlessRefused(() => open?.(config, { followsReferences: true }));
  if (!headers) return undefined;
  return (data, decodeIndex) => {
    const chunk = unlessRefused(() => headers.read(data));
    const facts = chunk && factsOf(chunk, firstIndex, decodeIndex);
    return facts && { ...facts, ...hiddenFrames.add(chunk, firstIndex, decodeIndex) };
  };
}

/** A picture whose headers cannot be read is still listed. */
function unlessRefused<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof MvVideoError) return undefined;
    throw error;
  }
}

function factsOf(chunk: ChunkHeaders, firstIndex: number, decodeIndex: number): HeaderFacts | undefined {
  const picture = mainPictureOf(chunk);
  if (!picture) return undefined;
  const { type, order, qp, isQpUniform } = picture;
  const chunks = chunk.pictures.flatMap(({ references = [] }) => references);
  const references = new Set(chunks.map((chunkIndex) => firstIndex + chunkIndex));
  references.delete(decodeIndex);
  return {
    type,
    poc: order?.poc ?? null,
    qp,
    isMeanQp: isQpUniform,
    references: [...references],
    ...(order?.restarts && { restartsOrder: true }),
  };
}
