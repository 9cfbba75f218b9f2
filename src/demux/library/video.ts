// A video track of mediabunny's, as our samples.

import { EncodedPacketSink } from 'mediabunny';
import type { EncodedPacket, InputVideoTrack } from 'mediabunny';
import { isOwnCodecName } from '../../codec/codec-names.js';
import type { SampleTrack, StatedCoding, VideoSample } from '../container.js';
import { unsupportedCodec } from '../errors.js';
import { countUpTo } from '../frame-index.js';
import { microseconds } from '../streams.js';
import type { VideoCodecName } from '../types.js';
import { bytesOf, packetsFrom, seconds, timingOf } from './packets.js';

/** What the library does not tell, and differs between containers. */
export interface TrackLayout extends Pick<SampleTrack, 'edits' | 'times' | 'findEnd'> {
  /** Where to start, if not at the first packet. */
  start?: EncodedPacket | null;
  /** What replaces the library's description for a packet. The same object until it changes. */
  codingOf?(packet: EncodedPacket): Promise<Partial<StatedCoding> | undefined>;
  /** The times, ascending, of random-access points that may not be flagged as key. */
  openKeyTimes?: number[];
  /** When a packet is shown, if that may not be the time that it states. */
  timeShown?(sink: EncodedPacketSink, packet: EncodedPacket): Promise<number>;
  /** Throws if the track, whose last packet this is, should go on. */
  checkEnd?(last: EncodedPacket | undefined): Promise<void>;
}

interface LibrarySample extends VideoSample {
  packet: EncodedPacket;
}

const CODECS: string[] = ['hevc', 'avc', 'vp8', 'vp9', 'av1'] satisfies VideoCodecName[];
/** Dolby Vision's names for HEVC. */
const DOLBY_VISION_ENTRIES = ['dvh1', 'dvhe'];

export async function codecOf(track: InputVideoTrack): Promise<VideoCodecName | undefined> {
  const codec = await track.getCodec();
  if (codec) return CODECS.includes(codec) ? (codec as VideoCodecName) : undefined;
  return DOLBY_VISION_ENTRIES.includes(String(await track.getInternalCodecId())) ? 'hevc' : undefined;
}

export async function libraryVideo(track: InputVideoTrack, layout: TrackLayout): Promise<SampleTrack<LibrarySample>> {
  const sink = new EncodedPacketSink(track);
  const findFirst = async (): Promise<EncodedPacket | null> => layout.start ?? sink.getFirstPacket();
  const described = await describe(track);
  const codings = new Map<Partial<StatedCoding> | undefined, StatedCoding>();
  const codingOf = async (packet: EncodedPacket): Promise<StatedCoding> => {
    const own = await layout.codingOf?.(packet);
    const coding = codings.get(own) ?? { ...described, ...own };
    codings.set(own, coding);
    return coding;
  };
  const sampleOf = async (packet: EncodedPacket, previous?: StatedCoding): Promise<LibrarySample> => {
    const timing = timingOf(packet);
    if (timing.duration <= 0 && layout.timeShown) timing.timestamp = await layout.timeShown(sink, packet);
    const coding = packet.type === 'key' || !previous ? await codingOf(packet) : previous;
    return { kind: 'video', ...timing, byteLength: packet.byteLength, coding, packet };
  };
  const { edits, times, findEnd, openKeyTimes = [] } = layout;
  return {
    edits,
    times,
    findEnd,
    rotation: await track.getRotation(),
    flip: await track.getFlip(),
    async *samples(first, timesOnly) {
      let last: LibrarySample | undefined;
      for await (const packet of packetsFrom(sink, async () => first?.packet ?? findFirst(), timesOnly)) {
        yield (last = await sampleOf(packet, last?.coding));
      }
      await layout.checkEnd?.(last?.packet);
    },
    async keyUpTo(wanted) {
      for (let time = wanted; ;) {
        const flagged = await sink.getKeyPacket(seconds(time), { skipLiveWait: true });
        const openTime = openKeyTimes[countUpTo(openKeyTimes, time, (value) => value) - 1];
        const isOpenNearer = openTime > (flagged ? microseconds(flagged.timestamp) : -Infinity);
        const packet = isOpenNearer ? await sink.getPacket(seconds(openTime)) : flagged;
        const key = packet ? await sampleOf(packet) : undefined;
        // `seconds` looks a microsecond ahead.
        if (!key || key.timestamp <= wanted + 1) return key;
        time = Math.min(time, microseconds(key.packet.timestamp)) - 2;
      }
    },
  };
}

async function describe(track: InputVideoTrack): Promise<StatedCoding> {
  const codec = await codecOf(track);
  if (!codec) {
    const name = (await track.getCodec()) ?? String(await track.getInternalCodecId());
    throw unsupportedCodec(`coded as "${name.replaceAll(/[^ -~]/g, '?')}"`);
  }
  // Our own codecs are described by their samples, if need be.
  const config = await track
    .getDecoderConfig()
    .catch((error: unknown) => (isOwnCodecName(codec) ? null : Promise.reject(error)));
  const { num, den } = await track.getPixelAspectRatio();
  return {
    codec,
    record: bytesOf(config?.description),
    codecString: config?.codec,
    width: await track.getCodedWidth(),
    height: await track.getCodedHeight(),
    pixelAspectRatio: num > 0 && den > 0 && num !== den ? num / den : undefined,
    colorSpace: isOwnCodecName(codec) ? await track.getColorSpace() : config?.colorSpace,
  };
}
