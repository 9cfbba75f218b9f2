import type { VideoConfig, VideoSample } from '../../samples.js';
import type { Inspection, TrackReader, VideoCoding } from '../../video-coding.js';
import { dolbyVisionWarning, lostToDamage } from '../../errors.js';
import type { HeaderReader } from './header-reader.js';
import type { NalCodec } from './nal-codec.js';
import { definedColors } from '../../stated-color.js';
import { readFraming, reframe } from './reframing.js';
import type { Framing } from './reframing.js';
import { isWithoutPicture, joinFields, pictureSamples, withUnitsBefore } from './pictures.js';
import type { NalSample } from './pictures.js';
import { findRecovery, inspectStart, retime } from './times.js';
import type { TrackStart } from './times.js';
import type { SampleQueue } from '../../sample-queue.js';
import { withContainerFacts } from '../../video-coding.js';

/** A muxer that writes samples without a picture is taken to show it this soon. */
const PROBED_SAMPLES = 8;

export function nalTrackReader(codec: NalCodec): TrackReader {
  return {
    inspect: (inspection) => inspect(codec, inspection),
    keyTest({ record }) {
      const { lengthSize } = readFraming(codec, record);
      return (data) => codec.entryOf(reframe(data, lengthSize).units)?.isMarked ?? false;
    },
  };
}

/** Reads a track up to its first key picture, and that picture's leading ones. */
async function inspect(codec: NalCodec, inspection: Inspection): Promise<VideoCoding> {
  const { stated, samples, track, isLive, warn } = inspection;
  const framing = readFraming(codec, stated.record);
  const { description, lengthSize } = framing;
  const framed = (sample: VideoSample): NalSample => ({ ...sample, ...reframe(sample.data, lengthSize) });
  const following = (queue: SampleQueue): AsyncIterable<NalSample> =>
    pictureSamples(codec, queue.following(), framing, true);

  const headers = codec.createHeaderReader().startWith(framing.parameterSets);
  const setsOfRecord = description && headers.snapshot();
  const { key, header, recoveryFrames, hasPassedHeaders } = await findFirstKey(codec, headers, framing, inspection);
  const { format, codecString, mayReorder, mayPairFields, warning } = headers.describe(header, key.units);
  if (warning || stated.needsDolbyVision) warn(warning ?? dolbyVisionWarning());
  const sets = headers.snapshot();
  const { preamble } = headers;

  let start: TrackStart = { firstTime: key.timestamp, isInDecodingOrder: false, splitsFields: false };
  if (recoveryFrames > 0) start.firstTime = await findRecovery(codec, following(samples), recoveryFrames);
  else if (mayReorder || mayPairFields) start = await inspectStart(codec, key, following(samples), headers);
  if (start.firstTime === Infinity) throw headers.failure();
  let isOnePerPicture = !hasPassedHeaders && !start.splitsFields;
  for (let at = 1, next; at <= (isLive ? 0 : PROBED_SAMPLES) && (next = await samples.peek(at)); at++) {
    isOnePerPicture &&= !isWithoutPicture(codec, framed(next));
  }

  const { codedWidth, codedHeight, pixelAspectRatio } = format;
  const containerSize = stated.width && stated.height ? { width: stated.width, height: stated.height } : undefined;
  const { width, height } = codec.cropOf?.(format, containerSize) ?? format.visibleRect;
  const own: VideoConfig = {
    codec: codecString(sets !== setsOfRecord),
    codedWidth,
    codedHeight,
    colorSpace: { ...definedColors(format.colorSpace), ...stated.colorSpace },
    ...(description && { description }),
    ...((width !== format.visibleRect.width || height !== format.visibleRect.height) && { containerSize }),
  };
  const facts = withContainerFacts({ codec: codec.name, config: own, width, height, pixelAspectRatio }, inspection);
  const { config } = facts;
  const needsRetiming = start.isInDecodingOrder || Boolean(track.hasDecodingTimes && mayReorder);
  const isKey = ({ type, units }: NalSample): boolean => {
    const entry = codec.entryOf(units);
    return entry !== undefined && (entry.isMarked || type === 'key');
  };
  /** Units in the sample itself come later, and so replace these. */
  const missingBefore = ({ timestamp, units }: NalSample): Uint8Array[] => [
    ...(timestamp === key.timestamp ? [] : preamble),
    ...(sets === setsOfRecord || codec.hasSps(units) ? [] : sets),
  ];
  async function* selfContained(run: AsyncIterable<NalSample>): AsyncGenerator<NalSample, void> {
    let isFirst = true;
    for await (const sample of run) {
      const missing = isFirst ? missingBefore(sample) : [];
      yield missing.length === 0 ? sample : withUnitsBefore(missing, sample, lengthSize);
      isFirst = false;
    }
  }
  return {
    facts,
    firstTime: start.firstTime,
    isOnePerPicture,
    mayProveOtherwise: mayPairFields,
    needsRetiming,
    isKey: (sample) => isKey(framed(sample)),
    async recoveryTime(queue) {
      const first = await queue.first();
      const count = first && codec.entryOf(framed(first).units)?.recoveryFrames;
      return count ? findRecovery(codec, following(queue), count) : -Infinity;
    },
    async *packets(run, cutBefore) {
      let pictures = selfContained(pictureSamples(codec, run, framing, isLive));
      if (mayPairFields) pictures = joinFields(codec.createClassifier(sets), pictures);
      if (needsRetiming) pictures = retime(codec, pictures, sets, cutBefore);
      let isFirst = true;
      for await (const picture of pictures) {
        const { timestamp, duration, data, byteLength, units } = picture;
        if (!units.some((unit) => codec.isSlice(unit))) warn(lostToDamage('the data of a picture is unreadable'));
        yield { type: isFirst || isKey(picture) ? 'key' : 'delta', timestamp, duration, data, byteLength, config };
        isFirst = false;
      }
    },
  };
}

interface FirstKey<Header> {
  key: NalSample;
  header: Header;
  recoveryFrames: number;
  /** Whether a sample without a picture came before it. */
  hasPassedHeaders: boolean;
}

async function findFirstKey<Header>(
  codec: NalCodec<Header>,
  headers: HeaderReader<Header>,
  { lengthSize }: Framing,
  { samples, belongs, skipped }: Inspection,
): Promise<FirstKey<Header>> {
  let hasPassedHeaders = false;
  for (let sample; (sample = await samples.first()) && belongs(sample); samples.dropFirst()) {
    const key = { ...sample, ...reframe(sample.data, lengthSize) };
    const header = headers.read(key.units);
    const recoveryFrames = codec.entryOf(key.units)?.recoveryFrames;
    if (header && recoveryFrames !== undefined) return { key, header, recoveryFrames, hasPassedHeaders };
    if (isWithoutPicture(codec, key)) hasPassedHeaders = true;
    else skipped(sample, headers.keyDamage !== undefined || !key.units.some((unit) => codec.isSlice(unit)));
  }
  throw headers.failure();
}
