import type { EncodedPacket, InputVideoTrack } from 'mediabunny';
import { dolbyVisionWarning } from '../errors.js';
import type { Entry, NalCodec } from '../nal/nal-codec.js';
import { describedSets, lengthSizeOf, prependNalUnits, unitsOf } from '../nal/samples.js';
import { microseconds } from '../streams.js';
import type { ReaderContext } from '../streams.js';
import type { VideoConfig } from '../types.js';
import type { SampleEntry } from './mp4-track.js';
import { findRecovery, inspectStart, joinFields, retime } from './nal-times.js';
import type { TrackStart } from './nal-times.js';
import { bytesOf, containerAspectRatio } from './video-coding.js';
import type { VideoCoding } from './video-coding.js';

/** Reads a track up to its first key picture, and that picture's leading ones. */
export async function inspectNalTrack(
  codec: NalCodec,
  track: InputVideoTrack,
  packets: AsyncGenerator<EncodedPacket, void>,
  entry: SampleEntry | undefined,
  context: ReaderContext,
): Promise<VideoCoding> {
  const description = bytesOf(entry?.record ?? (await track.getDecoderConfig())?.description);
  const lengthSize = lengthSizeOf(codec, { description });
  const headers = codec.createHeaderReader().startWith(describedSets(codec, { description }));
  const setsOfRecord = headers.snapshot();
  const entryOf = ({ data }: EncodedPacket, config: VideoConfig): Entry | undefined =>
    codec.entryOf(unitsOf(data, lengthSizeOf(codec, config)));
  for await (const firstKey of packets) {
    const units = unitsOf(firstKey.data, lengthSize);
    const header = headers.read(units);
    const recoveryFrames = codec.entryOf(units)?.recoveryFrames;
    if (!header || recoveryFrames === undefined) continue;
    const { format, codecString, mayReorder, mayPairFields, warning } = headers.describe(header, units);
    if (headers.keyDamage) context.warn(headers.keyDamage);
    if (warning || entry?.needsDolbyVision) context.warn(warning ?? dolbyVisionWarning());

    const sets = headers.snapshot();
    const { visibleRect, codedWidth, codedHeight, pixelAspectRatio } = format;
    const config: VideoConfig = {
      codec: codecString(!description || sets !== setsOfRecord),
      codedWidth,
      codedHeight,
      colorSpace: await track.getColorSpace(),
      ...(description && { description }),
    };
    let start: TrackStart = {
      firstTime: microseconds(firstKey.timestamp),
      isInDecodingOrder: false,
      splitsFields: false,
    };
    if (recoveryFrames > 0)
      start.firstTime = (await findRecovery(codec, firstKey, packets, lengthSize, recoveryFrames)).first;
    else if (mayReorder || mayPairFields) start = await inspectStart(codec, firstKey, packets, headers, lengthSize);
    if (start.firstTime === Infinity) break;
    const stated = await containerAspectRatio(track);
    return {
      codec: codec.name,
      config,
      width: visibleRect.width,
      height: visibleRect.height,
      pixelAspectRatio: entry?.pixelAspectRatio ?? (stated === 1 ? pixelAspectRatio : stated),
      firstKey,
      firstTime: start.firstTime,
      isKey(packet, itsConfig) {
        const found = entryOf(packet, itsConfig);
        return found !== undefined && (found.isMarked || packet.type === 'key');
      },
      async recoveryTime(key, itsConfig, following) {
        const count = entryOf(key, itsConfig)?.recoveryFrames;
        if (!count) return -Infinity;
        return (await findRecovery(codec, key, following, lengthSizeOf(codec, itsConfig), count)).whole;
      },
      // Sets in the packet itself come later, and so replace these.
      makeSelfContained: (data, itsConfig) =>
        sets === setsOfRecord || itsConfig !== config || codec.hasSps(unitsOf(data, lengthSize))
          ? data
          : prependNalUnits(sets, data, lengthSize),
      splitsFields: start.splitsFields,
      joinFields: mayPairFields ? (fields) => joinFields(codec, fields) : undefined,
      retime: start.isInDecodingOrder ? (misplaced, from) => retime(codec, misplaced, from) : undefined,
    };
  }
  throw headers.failure();
}
