// What the reader of a container's video track needs to know about its codec.

import type { EncodedPacket, InputVideoTrack } from 'mediabunny';
import { noRandomAccessPoint, unsupportedCodec } from '../errors.js';
import { microseconds } from '../streams.js';
import type { VideoFacts, VideoPacket } from '../streams.js';
import type { VideoCodecName, VideoConfig } from '../types.js';
import type { SampleEntry } from './mp4-track.js';

export interface VideoCoding extends Omit<VideoFacts, 'rotation' | 'flip'> {
  /** The first packet from which decoding can start. */
  firstKey: EncodedPacket;
  /** The time of the earliest picture that can be decoded. */
  firstTime: number;
  /** Containers' own flags are not always right. */
  isKey(packet: EncodedPacket, config: VideoConfig): boolean | Promise<boolean>;
  /** When pictures are right again if decoding starts at a key packet. Absent if they always are at once. */
  recoveryTime?(key: EncodedPacket, config: VideoConfig, following: AsyncIterable<EncodedPacket>): Promise<number>;
  /** The data of a key packet, with what a decoder that starts there would lack. */
  makeSelfContained(data: Uint8Array, config: VideoConfig): Uint8Array;
  /** Present if a packet may hold a picture that is only for reference. */
  isHidden?(data: Uint8Array): boolean;
  /** Whether packets are known to hold single fields, so that a table of their times does not list frames. */
  splitsFields?: boolean;
  /** Present if they may. */
  joinFields?(packets: AsyncIterable<VideoPacket>): AsyncGenerator<VideoPacket, void>;
  /** Present if the container's times are in decoding order. */
  retime?(packets: AsyncIterable<VideoPacket>, start: number): AsyncGenerator<VideoPacket, void>;
}

const CODECS: string[] = ['hevc', 'avc', 'vp8', 'vp9', 'av1'] satisfies VideoCodecName[];
/** Dolby Vision's names for HEVC. */
const DOLBY_VISION_ENTRIES = ['dvh1', 'dvhe'];

const HIDDEN_PICTURE_TESTS: Partial<Record<VideoCodecName, VideoCoding['isHidden']>> = {
  // show_frame (RFC 6386, 9.1)
  vp8: (data) => (data[0] & 0x10) === 0,
  // show_existing_frame and show_frame (VP9, 6.2). A superframe ends with a picture that is shown.
  vp9: (data) => {
    const isProfile3 = (data[0] & 0x30) === 0x30;
    const isSuperframe = (data[data.length - 1] & 0xe0) === 0xc0;
    return !isSuperframe && (data[0] & (isProfile3 ? 0b0101 : 0b1010)) === 0;
  },
};

export async function codecOf(track: InputVideoTrack): Promise<VideoCodecName | undefined> {
  const codec = await track.getCodec();
  if (codec) return CODECS.includes(codec) ? (codec as VideoCodecName) : undefined;
  return DOLBY_VISION_ENTRIES.includes(String(await track.getInternalCodecId())) ? 'hevc' : undefined;
}

export async function describeCodec(track: InputVideoTrack): Promise<string> {
  const name = (await track.getCodec()) ?? String(await track.getInternalCodecId());
  return `coded as "${name.replaceAll(/[^ -~]/g, '?')}"`;
}

export function bytesOf(description: AllowSharedBufferSource | undefined): Uint8Array | undefined {
  if (!description) return undefined;
  if (!ArrayBuffer.isView(description)) return new Uint8Array(description).slice();
  return new Uint8Array(description.buffer, description.byteOffset, description.byteLength).slice();
}

export async function containerAspectRatio(track: InputVideoTrack): Promise<number> {
  const { num, den } = await track.getPixelAspectRatio();
  return num > 0 && den > 0 ? num / den : 1;
}

/** For codecs that the browser decodes, the library's knowledge is enough. */
export async function inspectOtherCodec(
  track: InputVideoTrack,
  codec: VideoCodecName,
  packets: AsyncIterable<EncodedPacket>,
  entry: SampleEntry | undefined,
): Promise<VideoCoding> {
  const found = await track.getDecoderConfig();
  if (!found) throw unsupportedCodec(await describeCodec(track));
  const { codedWidth, codedHeight, colorSpace } = found;
  const description = bytesOf(found.description);
  const isKey = async (packet: EncodedPacket): Promise<boolean> =>
    packet.type === 'key' && (await track.determinePacketType(packet)) !== 'delta';
  for await (const packet of packets) {
    if (!(await isKey(packet))) continue;
    return {
      codec,
      config: { codec: found.codec, codedWidth, codedHeight, colorSpace, ...(description && { description }) },
      width: await track.getCodedWidth(),
      height: await track.getCodedHeight(),
      pixelAspectRatio: entry?.pixelAspectRatio ?? (await containerAspectRatio(track)),
      firstKey: packet,
      firstTime: microseconds(packet.timestamp),
      isKey,
      makeSelfContained: (data) => data,
      isHidden: HIDDEN_PICTURE_TESTS[codec],
    };
  }
  throw noRandomAccessPoint();
}
