// The codecs of FLV.

import { asciiAt, joinBytes, viewOf } from '../../base/bytes.js';
import type { AudioCoding } from '../container.js';
import { ac3, mpegAudio, opusSeconds } from '../mpeg/sound-formats.js';
import type { SoundFormat } from '../mpeg/sound-formats.js';
import { aacCoding, soundCoding, unknownSound } from '../sound-coding.js';
import { microseconds } from '../streams.js';
import type { Packet } from './packets.js';
import { uint24At } from './tags.js';

type Codec = Packet['codec'];

export const FOREIGN_VIDEO = new Map<Codec, string>([
  [1, 'JPEG'],
  [2, 'Sorenson Spark (H.263)'],
  [3, 'Screen Video'],
  [4, 'On2 VP6'],
  [5, 'On2 VP6 with alpha'],
  [6, 'Screen Video 2'],
  [8, 'H.263'],
  [9, 'MPEG-4 Part 2'],
  ['vvc1', 'VVC (H.266)'],
]);

const FOREIGN_SOUND = new Map<Codec, string>([
  [1, 'adpcm'],
  [4, 'nellymoser'],
  [5, 'nellymoser'],
  [6, 'nellymoser'],
  [11, 'speex'],
]);

/** Sound whose frames have headers of their own. */
export const FRAMED_SOUND = new Map<Codec, SoundFormat>([
  [2, mpegAudio],
  [14, mpegAudio],
  ['.mp3', mpegAudio],
  ['ac-3', ac3],
  ['ec-3', ac3],
]);

const PCM_CODECS: Codec[] = [0, 3];
const PCM_RATES = [5512, 11_025, 22_050, 44_100];
const G711_CODECS = new Map<Codec, string>([
  [7, 'alaw'],
  [8, 'ulaw'],
]);
const G711_RATE = 8000;
/** For sound whose own header has the figures. */
const USUAL_SOUND = { sampleRate: 44_100, numberOfChannels: 2 };
/** With band replication, an AAC frame has twice as many samples. */
const HIGH_EFFICIENCY_AAC = ['mp4a.40.5', 'mp4a.40.29'];
const STREAMINFO_BYTES = 34;

export interface FlvSound {
  coding: AudioCoding;
  /** Of a packet; 0 if unknown. */
  duration: number;
}

/** For a sequence header. */
export function recordedSound({ codec, data }: Packet): FlvSound | undefined {
  if (codec === 'mp4a' && data.length >= 2) {
    const coding = aacCoding(USUAL_SOUND, data);
    const samples = HIGH_EFFICIENCY_AAC.includes(coding.config?.codec ?? '') ? 2048 : 1024;
    return { coding, duration: microseconds(samples / (coding.config ?? USUAL_SOUND).sampleRate) };
  }
  if (codec === 'Opus' && asciiAt(data, 0, 8) === 'OpusHead') {
    return { coding: soundCoding('opus', { ...USUAL_SOUND, numberOfChannels: data[9] }, data), duration: 0 };
  }
  if (codec !== 'fLaC') return undefined;
  const info = (asciiAt(data, 0, 4) === codec ? data.subarray(8) : data).subarray(0, STREAMINFO_BYTES);
  const sampleRate = uint24At(info, 10) >> 4;
  if (info.length < STREAMINFO_BYTES || sampleRate === 0) return undefined;
  const description = joinBytes([new TextEncoder().encode(codec), Uint8Array.of(0x80, 0, 0, info.length), info]);
  const coding = soundCoding('flac', { sampleRate, numberOfChannels: ((info[12] >> 1) & 7) + 1 }, description);
  return { coding, duration: microseconds(viewOf(info).getUint16(2) / sampleRate) };
}

/** For a frame. `flags` is the first byte of its tag. Nothing if it needs a sequence header that has not come. */
export function soundOf({ codec, data }: Packet, flags: number, recorded: FlvSound | undefined): FlvSound | undefined {
  if (codec === 'mp4a' || codec === 'fLaC') return recorded;
  if (codec === 'Opus') {
    return {
      coding: recorded?.coding ?? soundCoding('opus', USUAL_SOUND),
      duration: microseconds(opusSeconds(data, 0)),
    };
  }
  const numberOfChannels = (flags & 1) + 1;
  const uncompressed = (name: string, sampleRate: number, sampleBytes: number): FlvSound => ({
    coding: soundCoding(name, { sampleRate, numberOfChannels }),
    duration: microseconds(data.length / (sampleBytes * numberOfChannels * sampleRate)),
  });
  const law = G711_CODECS.get(codec);
  if (law) return uncompressed(law, G711_RATE, 1);
  if (PCM_CODECS.includes(codec)) {
    const rate = PCM_RATES[(flags >> 2) & 3];
    return flags & 2 ? uncompressed('pcm-s16', rate, 2) : uncompressed('pcm-u8', rate, 1);
  }
  return { coding: unknownSound(FOREIGN_SOUND.get(codec) ?? String(codec)), duration: 0 };
}
