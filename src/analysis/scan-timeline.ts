import { meanQpOf } from '../blocks/statistics.js';
import type { VideoCodecName } from '../codecs/codec.js';
import { codecOfString } from '../codecs/registry.js';
import { decodeTrack } from '../decoder/read-pictures.js';
import type { VideoTrack } from '../demux/types.js';
import { messageOf } from '../base/errors.js';
import { ANALYSERS } from '../codecs/analysers.js';
import type { PictureDescriber } from '../codecs/picture-describer.js';
import { doneStatus } from './timeline.js';
import type { TimelinePicture, TimelineUpdate } from './timeline.js';

/** Bounds the memory: about two hours at 30 pictures a second. */
const MAX_PICTURES = 200_000;

/** The pictures whose mean QP takes decoding, by timestamp. */
type Unmeasured = Map<number, TimelinePicture>;

/** Reads a whole track, one picture for each update. It never throws: the last update says what went wrong. */
export async function* scanTimeline(track: VideoTrack, limit = MAX_PICTURES): AsyncGenerator<TimelineUpdate, void> {
  const unmeasured: Unmeasured = new Map();
  let problem: string | undefined;
  // The pictures before a fault in the file still get their QP.
  for (const stage of [readHeaders(track, unmeasured, limit), measureQps(track, unmeasured)]) {
    try {
      yield* stage;
    } catch (error) {
      problem ??= messageOf(error);
    }
  }
  yield { pictures: [], status: doneStatus(problem) };
}

async function* readHeaders(
  track: VideoTrack,
  unmeasured: Unmeasured,
  limit: number,
): AsyncGenerator<TimelineUpdate, void> {
  let codec: VideoCodecName | undefined;
  let describer: PictureDescriber | undefined;
  let decodeIndex = 0;
  for await (const chunk of track.chunks()) {
    if (decodeIndex === limit) throw new RangeError(`The timeline ends after ${limit.toLocaleString('en')} pictures.`);
    if (chunk.config && codecOfString(chunk.config.codec)?.name !== codec) {
      codec = codecOfString(chunk.config.codec)?.name;
      describer = codec && ANALYSERS[codec]?.pictureDescriber();
    }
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
      ...describer?.describe(chunk, decodeIndex),
    };
    if (picture.qp !== null && !picture.isMeanQp && picture.timestamp >= 0) unmeasured.set(picture.timestamp, picture);
    const progress = Math.min(1, ++decodeIndex / Math.min(limit, track.frameCount));
    yield { pictures: [picture], status: { stage: 'headers', progress } };
  }
}

async function* measureQps(track: VideoTrack, unmeasured: Unmeasured): AsyncGenerator<TimelineUpdate, void> {
  const total = unmeasured.size;
  if (total === 0) return;
  const end = [...unmeasured.keys()].reduce((latest, timestamp) => Math.max(latest, timestamp));
  for await (const decoded of decodeTrack(track, { blocks: true, threads: 1 })) {
    decoded.close();
    const picture = unmeasured.get(decoded.timestamp);
    unmeasured.delete(decoded.timestamp);
    const qp = meanQpOf(decoded.blocks!.tables);
    const pictures = picture && qp !== null ? [{ ...picture, qp, isMeanQp: true }] : [];
    yield { pictures, status: { stage: 'qp', progress: 1 - unmeasured.size / total } };
    if (decoded.timestamp >= end) return;
  }
}
