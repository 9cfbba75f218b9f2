import type { EncodedPacket, InputVideoTrack } from 'mediabunny';
import { parseHvcc } from '../../codec/hevc/syntax/hvcc.js';
import { isIrap, isRadl, isRasl, NalType } from '../../codec/hevc/syntax/nal-unit.js';
import type { NalUnit } from '../../codec/hevc/syntax/nal-unit.js';
import { codecString } from '../../codec/hevc/syntax/profile.js';
import { pictureFormatOf } from '../../codec/hevc/syntax/sps-format.js';
import type { Sps } from '../../codec/hevc/syntax/sps.js';
import { MvVideoError } from '../../errors.js';
import { DisplayOrder } from '../hevc/display-order.js';
import {
  firstSlice,
  HeaderReader,
  isRandomAccessPoint,
  lengthSizeOf,
  nalUnitsOf,
  prependNalUnits,
} from '../hevc/headers.js';
import { MAX_REORDERING, microseconds, NEVER_SHOWN } from '../streams.js';
import type { ReaderContext, VideoPacket } from '../streams.js';
import type { VideoConfig } from '../types.js';
import type { SampleEntry } from './mp4-track.js';
import { bytesOf, containerAspectRatio } from './video-coding.js';
import type { VideoCoding } from './video-coding.js';

const DOLBY_VISION_RPU = 62;
/** matrix_coeffs of Dolby Vision profile 5: unspecified, or IPT. */
const DOLBY_VISION_MATRICES = [2, 15];

/** Reads a track up to its first key picture, and that picture's leading ones. */
export async function inspectHevc(
  track: InputVideoTrack,
  packets: AsyncGenerator<EncodedPacket, void>,
  entry: SampleEntry | undefined,
  context: ReaderContext,
): Promise<VideoCoding> {
  const description = bytesOf(entry?.record ?? (await track.getDecoderConfig())?.description);
  const lengthSize = lengthSizeOf({ description });
  const headers = new HeaderReader(description && parseHvcc(description).nalUnits);
  const describedSets = headers.snapshot();
  for await (const firstKey of packets) {
    const nalUnits = nalUnitsOf(firstKey.data, lengthSize);
    const sps = headers.read(nalUnits)?.pps.sps;
    if (!sps || !isRandomAccessPoint(nalUnits)) continue;
    if (headers.keyDamage) context.warn(headers.keyDamage);
    if (entry?.needsDolbyVision || needsDolbyVision(nalUnits, sps)) context.warn(dolbyVisionWarning());

    const sets = headers.snapshot();
    const { visibleRect, codedWidth, codedHeight, pixelAspectRatio } = pictureFormatOf(sps);
    const config: VideoConfig = {
      codec: codecString(sps.profile_tier_level, description && sets === describedSets ? 'hvc1' : 'hev1'),
      codedWidth,
      codedHeight,
      colorSpace: await track.getColorSpace(),
      ...(description && { description }),
    };
    const { firstTime, isInDecodingOrder } = await inspectTimes(firstKey, packets, headers, lengthSize, sps);
    const stated = await containerAspectRatio(track);
    return {
      codec: 'hevc',
      config,
      width: visibleRect.width,
      height: visibleRect.height,
      pixelAspectRatio: entry?.pixelAspectRatio ?? (stated === 1 ? pixelAspectRatio : stated),
      firstKey,
      firstTime,
      isKey: ({ data }, itsConfig) => isRandomAccessPoint(nalUnitsOf(data, lengthSizeOf(itsConfig))),
      // Sets in the packet itself come later, and so replace these.
      makeSelfContained: (data, itsConfig) =>
        sets === describedSets || itsConfig !== config || hasSps(data, lengthSize)
          ? data
          : prependNalUnits(sets, data, lengthSize),
      retime: isInDecodingOrder ? retime : undefined,
    };
  }
  throw headers.failure();
}

function hasSps(data: Uint8Array, lengthSize: number): boolean {
  return nalUnitsOf(data, lengthSize).some((nal) => nal.nal_unit_type === NalType.SPS_NUT);
}

function needsDolbyVision(nalUnits: NalUnit[], { vui }: Sps): boolean {
  const hasRpu = nalUnits.some((nal) => (nal.nal_unit_type as number) === DOLBY_VISION_RPU);
  return hasRpu && vui.video_full_range_flag && DOLBY_VISION_MATRICES.includes(vui.matrix_coeffs);
}

function dolbyVisionWarning(): MvVideoError {
  return new MvVideoError(
    'unsupported-profile',
    'The video is Dolby Vision without a compatible base layer, so its colours will be wrong. ' +
      'Use a version in profile 8, HDR10 or HLG.',
  );
}

/**
 * Finds when the first picture is shown, and whether the times are wrongly in decoding order, as when a raw stream
 * was put into a container as it was.
 */
async function inspectTimes(
  key: EncodedPacket,
  rest: AsyncGenerator<EncodedPacket, void>,
  headers: HeaderReader,
  lengthSize: number,
  sps: Sps,
): Promise<{ firstTime: number; isInDecodingOrder: boolean }> {
  const keyTime = microseconds(key.timestamp);
  if (sps.sps_max_num_reorder_pics === 0) return { firstTime: keyTime, isInDecodingOrder: false };
  const times = [keyTime];
  const types: NalType[] = [];
  const order = new DisplayOrder<number>();
  const add = (packet: EncodedPacket): void => {
    const nalUnits = nalUnitsOf(packet.data, lengthSize);
    order.add(types.length, nalUnits, headers.read(nalUnits));
    types.push(firstSlice(nalUnits)?.nal_unit_type ?? NalType.TRAIL_N);
  };
  const ascends = (): boolean => times.every((time, at) => at === 0 || time > times[at - 1]);
  add(key);
  try {
    for await (const packet of rest) {
      add(packet);
      times.push(microseconds(packet.timestamp));
      const isLeading = isRasl(types.at(-1)!) || isRadl(types.at(-1)!);
      if ((!isLeading && !ascends()) || times.length > 2 * MAX_REORDERING) break;
    }
  } catch {
    // Reading the track comes to the same place, and reports it.
  }
  order.finish();
  const shown = order.take().filter(({ rank }) => rank !== undefined);
  const isInDecodingOrder = ascends() && shown.some(({ rank }, at) => rank !== at);
  const nextKey = types.findIndex((type, at) => at > 0 && isIrap(type));
  const firstGroup = shown.filter(({ item }) => nextKey < 0 || item < nextKey);
  const firstTimes = firstGroup.map(({ item, slot }) => times[isInDecodingOrder ? slot : item]);
  return { firstTime: firstTimes.length > 0 ? Math.min(...firstTimes) : keyTime, isInDecodingOrder };
}

/** Deals the packets' times out again in display order. Packets before `start` stay cut out, as in ffmpeg. */
async function* retime(packets: AsyncIterable<VideoPacket>, start: number): AsyncGenerator<VideoPacket, void> {
  const order = new DisplayOrder<VideoPacket>();
  const timeOfSlot = new Map<number, Pick<VideoPacket, 'timestamp' | 'duration'>>();
  let slots = 0;
  let headers = new HeaderReader();
  let config: VideoConfig | undefined;
  function* placed(): Generator<VideoPacket> {
    for (const { item, rank, slot } of order.take()) {
      yield { ...item, ...timeOfSlot.get(slot), ...(rank === undefined && { timestamp: NEVER_SHOWN }) };
      timeOfSlot.delete(slot);
    }
  }
  try {
    for await (const packet of packets) {
      if (packet.config !== config) {
        config = packet.config;
        headers = new HeaderReader(config.description && parseHvcc(config.description).nalUnits);
      }
      const nalUnits = nalUnitsOf(packet.data, lengthSizeOf(config));
      timeOfSlot.set(slots++, { timestamp: packet.timestamp, duration: packet.duration });
      const header = headers.read(nalUnits);
      order.add(packet, nalUnits, header && packet.timestamp < start ? { ...header, pic_output_flag: false } : header);
      yield* placed();
    }
  } catch (error) {
    order.finish();
    yield* placed();
    throw error;
  }
  order.finish();
  yield* placed();
}
