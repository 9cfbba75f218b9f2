// Sound in containers that say little about it: its configuration, and the frames of its packets.

import { BitReader } from '../../codec/bitstream/bit-reader.js';
import type { AudioCoding } from '../container.js';
import { joinBytes } from '../sources/byte-source.js';
import { microseconds } from '../streams.js';
import type { AudioPacket } from '../streams.js';

/** ISO/IEC 14496-3, table 1.18. */
const AAC_RATES = [96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350];
const AAC_LC = 2;
const AAC_FRAME_SAMPLES = 1024;

/** ISO/IEC 11172-3 and 13818-3, 2.4.2.3. Bit rates are in kbit/s. */
const MPEG_RATES = [44_100, 48_000, 32_000];
const LAYER_2_BIT_RATES = [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
const LAYER_3_BIT_RATES = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const LOW_BIT_RATES = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const FRAME_HEADER_BYTES = 7;

export interface SoundFormat {
  coding: AudioCoding;
  /** Of each packet, if all are alike. */
  duration?: number;
}

export function soundCoding(
  name: string,
  codec: string,
  sampleRate: number,
  numberOfChannels: number,
  description?: Uint8Array,
): AudioCoding {
  const config = { codec, sampleRate, numberOfChannels, ...(description && { description: description.slice() }) };
  return { codec: name, config: sampleRate > 0 && numberOfChannels > 0 ? config : null };
}

/** From an AudioSpecificConfig. */
export function aacFormat(record: Uint8Array): SoundFormat {
  // The padding keeps a short record from overrunning.
  const bits = new BitReader(joinBytes([record.subarray(0, 8), new Uint8Array(8)]));
  let type = bits.u('audioObjectType', 5);
  if (type === 31) type = 32 + bits.u('audioObjectTypeExt', 6);
  const rateIndex = bits.u('samplingFrequencyIndex', 4);
  const rate = rateIndex === 15 ? bits.u('samplingFrequency', 24) : (AAC_RATES[rateIndex] ?? 0);
  const channels = aacChannels(bits.u('channelConfiguration', 4));
  const coding = soundCoding('aac', `mp4a.40.${type}`, rate, channels, record);
  return { coding, duration: rate > 0 ? microseconds(AAC_FRAME_SAMPLES / rate) : 0 };
}

/** The AudioSpecificConfig of plain AAC, for a file that has none. */
export function plainAacRecord(sampleRate: number, channels: number): Uint8Array {
  const record = (AAC_LC << 11) | ((AAC_RATES.indexOf(sampleRate) & 15) << 7) | (Math.min(channels, 7) << 3);
  return Uint8Array.of(record >> 8, record);
}

function aacChannels(configuration: number): number {
  // With 0, only the frames tell.
  return configuration === 7 ? 8 : configuration || 2;
}

interface FrameHeader {
  name: string;
  codec: string;
  rate: number;
  channels: number;
  samples: number;
  length: number;
}

/** Of a frame of MPEG audio, layer II or III, or of AAC in ADTS. */
function frameHeaderAt(bytes: Uint8Array, at: number): FrameHeader | undefined {
  if (bytes[at] !== 0xff || bytes[at + 1] < 0xe0) return undefined;
  const [, second, third, fourth, fifth, sixth, seventh] = bytes.subarray(at, at + FRAME_HEADER_BYTES);
  if ((second & 0xf6) === 0xf0) {
    const rate = AAC_RATES[(third >> 2) & 15];
    const length = ((fourth & 3) << 11) | (fifth << 3) | (sixth >> 5);
    const channels = aacChannels(((third & 1) << 2) | (fourth >> 6));
    const samples = AAC_FRAME_SAMPLES * ((seventh & 3) + 1);
    const codec = `mp4a.40.${(third >> 6) + 1}`;
    return rate && length > FRAME_HEADER_BYTES ? { name: 'aac', codec, rate, channels, samples, length } : undefined;
  }
  const rateDivisor = [4, NaN, 2, 1][(second >> 3) & 3];
  const layer = 4 - ((second >> 1) & 3);
  const rate = MPEG_RATES[(third >> 2) & 3] / rateDivisor;
  const bitRate = (rateDivisor > 1 ? LOW_BIT_RATES : layer === 2 ? LAYER_2_BIT_RATES : LAYER_3_BIT_RATES)[third >> 4];
  if (!rate || !bitRate || (layer !== 2 && layer !== 3)) return undefined;
  const samples = layer === 3 && rateDivisor > 1 ? 576 : 1152;
  const length = Math.floor((125 * samples * bitRate) / rate) + ((third >> 1) & 1);
  return { name: `mp${layer}`, codec: 'mp3', rate, channels: fourth >> 6 === 3 ? 1 : 2, samples, length };
}

export function startsWithFrame(bytes: Uint8Array): boolean {
  return frameHeaderAt(bytes, 0) !== undefined;
}

export type SoundFrame = AudioPacket & { coding: AudioCoding };

/** Finds the frames of MPEG audio or ADTS in packets that may be cut anywhere. */
export class FrameSplitter {
  #rest: Uint8Array = new Uint8Array(0);
  /** When the rest starts to play. */
  #time = 0;
  #isInStep = false;
  #format: (FrameHeader & { coding: AudioCoding }) | undefined;

  /** `duration` is that of the packet's bytes, if known. */
  *push(data: Uint8Array, timestamp: number, duration = 0): Generator<SoundFrame> {
    const carried = this.#rest.length;
    const bytes = carried > 0 ? joinBytes([this.#rest, data]) : data;
    if (carried === 0) this.#time = timestamp;
    let at = 0;
    while (at + FRAME_HEADER_BYTES <= bytes.length) {
      const header = frameHeaderAt(bytes, at);
      const end = at + (header?.length ?? 0);
      if (end > bytes.length) break;
      // Bytes within a frame often look like a header, but seldom like two in step.
      const isVouched = this.#isInStep || end === bytes.length;
      if (header && !isVouched && end + FRAME_HEADER_BYTES > bytes.length) break;
      this.#isInStep = header !== undefined && (isVouched || isAlike(header, frameHeaderAt(bytes, end)));
      if (header && this.#isInStep) {
        yield this.#frame(header, bytes.subarray(at, end));
        at = end;
      } else this.#time = timestamp + (duration * (++at - carried)) / Math.max(1, data.length);
    }
    this.#rest = bytes.subarray(at);
  }

  #frame(header: FrameHeader, data: Uint8Array): SoundFrame {
    const { name, codec, rate, channels, samples } = header;
    if (!this.#format || !isAlike(header, this.#format)) {
      this.#format = { ...header, coding: soundCoding(name, codec, rate, channels) };
    }
    const timestamp = Math.round(this.#time);
    this.#time += (1e6 * samples) / rate;
    return { type: 'key', timestamp, duration: Math.round(this.#time) - timestamp, data, coding: this.#format.coding };
  }
}

function isAlike(a: FrameHeader, b: FrameHeader | undefined): boolean {
  return a.name === b?.name && a.rate === b.rate && a.channels === b.channels;
}
