// The Tracks element: which tracks are played, and how they are coded.

import { asciiAt } from '../../base/bytes.js';
import { noVideoTrack, unknownCodec } from '../errors.js';
import { lostToDamage } from '../../codecs/errors.js';
import { CODECS } from '../../codecs/registry.js';
import { MvVideoError } from '../../base/errors.js';
import type { AudioCoding, SampleTrack } from '../container.js';
import type { StatedCoding } from '../../codecs/samples.js';
import { BITMAP_HEADER_BYTES, codecOfFourCC } from '../fourcc.js';
import { aacCoding, pcmCoding, soundCoding, unknownSound } from '../sound-coding.js';
import { statedColorSpace } from '../../codecs/stated-color.js';
import type { ReaderContext } from '../streams.js';
import type { Master } from './ebml.js';
import { findRefusal, unpacker } from './encodings.js';
import type { Unpack } from './encodings.js';

export interface Track<Coding = unknown> {
  number: number;
  coding: Coding;
  /** Of a frame; 0 if not stated. */
  duration: number;
  /** How much earlier than their blocks say its frames play. */
  delay: number;
  unpack: Unpack;
}

export interface Tracks {
  video: Track<StatedCoding> & Pick<SampleTrack, 'rotation' | 'flip' | 'hasDecodingTimes'>;
  sound: Track<AudioCoding> | undefined;
  /** Of every track. */
  numbers: Set<number | undefined>;
}

export const ENTRY = {
  id: 0xae,
  number: 0xd7,
  type: 0x83,
  isDefault: 0x88,
  duration: 0x23e383,
  codec: 0x86,
  codecPrivate: 0x63a2,
  delay: 0x56aa,
  video: 0xe0,
  audio: 0xe1,
  encodings: 0x6d80,
  mapping: 0x41e4,
};
const VIDEO = {
  width: 0xb0,
  height: 0xba,
  cropBottom: 0x54aa,
  cropTop: 0x54bb,
  cropLeft: 0x54cc,
  cropRight: 0x54dd,
  displayWidth: 0x54b0,
  displayHeight: 0x54ba,
  displayUnit: 0x54b2,
  stereoMode: 0x53b8,
  color: 0x55b0,
  projection: 0x7670,
};
const COLOR = { matrix: 0x55b1, range: 0x55b9, transfer: 0x55ba, primaries: 0x55bb };
const PROJECTION = { type: 0x7671, yaw: 0x7673, pitch: 0x7674, roll: 0x7675 };
const MAPPING = { type: 0x41e7, data: 0x41ed };
const AUDIO = { rate: 0xb5, channels: 0x9f, bits: 0x6264 };
export const [VIDEO_TYPE, AUDIO_TYPE] = [1, 2];
const UNKNOWN_UNIT = 4;
const UNSPECIFIED_COLOR = 2;
const SIDE_BY_SIDE_MODES = [1, 8, 9, 11];
const TOP_BOTTOM_MODES = [2, 3, 6, 7];
const MAX_TRACKS = 1024;

/** A track from an AVI file, which its BITMAPINFOHEADER describes. */
const VFW = 'V_MS/VFW/FOURCC';
const SOUND_CODECS: [RegExp, string][] = [
  [/^A_OPUS/, 'opus'],
  [/^A_VORBIS/, 'vorbis'],
  [/^A_FLAC/, 'flac'],
  [/^A_MPEG\/L3/, 'mp3'],
  [/^A_MPEG\/L2/, 'mp2'],
  [/^A_AC3/, 'ac3'],
  [/^A_EAC3/, 'eac3'],
  [/^A_DTS/, 'dts'],
  [/^A_TRUEHD/, 'truehd'],
];

/** Sound from an AVI file is named by the wFormatTag of its WAVEFORMATEX. */
const WAVE_FORMATS: Partial<Record<number, string>> = { 1: 'A_PCM/INT/LIT', 3: 'A_PCM/FLOAT/IEEE', 0xff: 'A_AAC' };
const WAVE_CODECS: Partial<Record<number, string>> = { 6: 'alaw', 7: 'ulaw', 0x50: 'mp2', 0x55: 'mp3', 0x2000: 'ac3' };
const WAVE_FORMAT_BYTES = 18;

export async function readTracks(element: Master, context: ReaderContext): Promise<Tracks> {
  const entries = element.all(ENTRY.id).slice(0, MAX_TRACKS);
  const ofType = (type: number): Master[] => entries.filter((entry) => entry.unsigned(ENTRY.type) === type);
  const isDamaged = ![element, ...entries].every(({ isWhole }) => isWhole);
  const damage = lostToDamage('the description of its tracks cannot be read whole');
  let video: Tracks['video'] | undefined;
  let refusal: unknown;
  // A thumbnail in some other codec may come before the video.
  for (const entry of ofType(VIDEO_TYPE)) {
    video ??= await readVideoTrack(entry).catch((error: unknown) => void (refusal ??= error));
  }
  if (!video) throw isDamaged ? damage : (refusal ?? noVideoTrack());
  if (isDamaged) context.warn(damage);
  const sound = context.isForPlayback ? await chooseSound(ofType(AUDIO_TYPE), context) : undefined;
  return { video, sound, numbers: new Set(entries.map((entry) => entry.unsigned(ENTRY.number))) };
}

async function readTrack<Coding>(
  entry: Master,
  describe: (codec: string, codecPrivate: Uint8Array | undefined) => Coding,
): Promise<Track<Coding>> {
  const encodings = entry.master(ENTRY.encodings);
  const refusal = findRefusal(encodings);
  if (refusal) throw refusal;
  const packed = entry.bytes(ENTRY.codecPrivate);
  const codecPrivate = packed?.length ? await unpacker(encodings, 'codecPrivate')(packed) : undefined;
  if (packed?.length && !codecPrivate) throw lostToDamage("its track's configuration cannot be unpacked");
  return {
    number: entry.unsigned(ENTRY.number) ?? 0,
    coding: describe(entry.text(ENTRY.codec), codecPrivate?.slice()),
    duration: (entry.unsigned(ENTRY.duration) ?? 0) / 1000,
    delay: (entry.unsigned(ENTRY.delay) ?? 0) / 1000,
    unpack: unpacker(encodings, 'frames'),
  };
}

async function readVideoTrack(entry: Master): Promise<Tracks['video']> {
  return {
    ...(await readTrack(entry, (name, codecPrivate) => readVideoCoding(entry, name, codecPrivate))),
    ...readOrientation(entry),
    hasDecodingTimes: entry.text(ENTRY.codec) === VFW,
  };
}

export function readVideoCoding(entry: Master, name: string, codecPrivate: Uint8Array | undefined): StatedCoding {
  const video = entry.master(ENTRY.video);
  const color = video.master(VIDEO.color);
  const [primaries, transfer, matrix] = [COLOR.primaries, COLOR.transfer, COLOR.matrix].map(
    (id) => color.unsigned(id) ?? UNSPECIFIED_COLOR,
  );
  const dolbyVision = entry
    .all(ENTRY.mapping)
    .find((mapping) => /^dv[cv]C$/.test(mapping.text(MAPPING.type)))
    ?.bytes(MAPPING.data);
  return {
    ...readVideoCodec(name, codecPrivate),
    width: video.unsigned(VIDEO.width),
    height: video.unsigned(VIDEO.height),
    pixelAspectRatio: readPixelAspectRatio(video),
    colorSpace: statedColorSpace(
      primaries,
      transfer,
      matrix,
      [undefined, false, true][color.unsigned(COLOR.range) ?? 0],
    ),
    needsDolbyVision: dolbyVision && dolbyVision.length > 4 && dolbyVision[4] >> 4 === 0,
  };
}

function readVideoCodec(id: string, codecPrivate: Uint8Array | undefined): Pick<StatedCoding, 'codec' | 'record'> {
  const fourCC = id === VFW && codecPrivate ? asciiAt(codecPrivate, 16, 4) : undefined;
  const codec = fourCC ? codecOfFourCC(fourCC) : CODECS.find(({ matroskaIds }) => matroskaIds?.test(id));
  if (!codec) throw unknownCodec(fourCC ?? id);
  return { codec: codec.name, record: fourCC ? codecPrivate?.subarray(BITMAP_HEADER_BYTES) : codecPrivate };
}

/** Gives nothing for square pixels, which muxers also state when they do not know. */
function readPixelAspectRatio(video: Master): number | undefined {
  const size = (id: number): number => video.unsigned(id) ?? 0;
  const width = size(VIDEO.width) - size(VIDEO.cropLeft) - size(VIDEO.cropRight);
  const height = size(VIDEO.height) - size(VIDEO.cropTop) - size(VIDEO.cropBottom);
  const unit = size(VIDEO.displayUnit);
  // With two views in a frame, the display size is that of one.
  const across = size(VIDEO.displayWidth) * (SIDE_BY_SIDE_MODES.includes(size(VIDEO.stereoMode)) ? 2 : 1);
  const down = size(VIDEO.displayHeight) * (TOP_BOTTOM_MODES.includes(size(VIDEO.stereoMode)) ? 2 : 1);
  const ratio = ((across || (unit === 0 ? width : 0)) * height) / ((down || (unit === 0 ? height : 0)) * width);
  return unit !== UNKNOWN_UNIT && ratio > 0 && ratio < Infinity && ratio !== 1 ? ratio : undefined;
}

/** Half a turn in yaw or pitch mirrors the picture. It is then rolled counter-clockwise. */
export function readOrientation(entry: Master): Pick<SampleTrack, 'rotation' | 'flip'> {
  const projection = entry.master(ENTRY.video).master(VIDEO.projection);
  if (projection.unsigned(PROJECTION.type)) return {};
  const [yaw, pitch, roll] = [PROJECTION.yaw, PROJECTION.pitch, PROJECTION.roll].map(
    (id) => Math.round((projection.float(id) ?? 0) / 90) & 3,
  );
  const flip = (yaw === 2) !== (pitch === 2);
  return { rotation: ([0, 90, 180, 270] as const)[((flip ? roll : -roll) + (pitch === 2 ? 2 : 0)) & 3], flip };
}

async function chooseSound(entries: Master[], context: ReaderContext): Promise<Tracks['sound']> {
  const tracks: Track<AudioCoding>[] = [];
  let failure: MvVideoError | undefined;
  const isDefault = (entry: Master): number => entry.unsigned(ENTRY.isDefault) ?? 1;
  for (const entry of entries.toSorted((a, b) => isDefault(b) - isDefault(a))) {
    try {
      tracks.push(
        await readTrack(entry, (id, codecPrivate) => readSoundCodec(id, codecPrivate, entry.master(ENTRY.audio))),
      );
      if (tracks[tracks.length - 1].coding.config) return tracks.pop();
    } catch (error) {
      if (!(error instanceof MvVideoError)) throw error;
      failure ??= error;
    }
  }
  if (failure && tracks.length === 0) {
    const message = 'The sound is encrypted, damaged or compressed in a rare way, so the video plays without it.';
    context.warn(new MvVideoError(failure.code, message, { cause: failure }));
  }
  return tracks[0];
}

export function readSoundCodec(id: string, codecPrivate: Uint8Array | undefined, audio: Master): AudioCoding {
  const format = {
    sampleRate: Math.round(audio.float(AUDIO.rate) ?? 8000),
    numberOfChannels: audio.unsigned(AUDIO.channels) ?? 1,
  };
  const bits = audio.unsigned(AUDIO.bits) ?? 16;
  if (id.startsWith('A_AAC')) return aacCoding(format, codecPrivate);
  if (id.startsWith('A_PCM/')) {
    return pcmCoding(
      format,
      id.includes('FLOAT') ? 'float' : bits === 8 ? 'unsigned' : 'signed',
      bits,
      id.endsWith('BIG'),
    );
  }
  const tag = id === 'A_MS/ACM' && codecPrivate ? codecPrivate[0] + 256 * codecPrivate[1] : 0;
  const usualId = WAVE_FORMATS[tag];
  if (usualId) return readSoundCodec(usualId, codecPrivate?.subarray(WAVE_FORMAT_BYTES), audio);
  const codec = WAVE_CODECS[tag] ?? SOUND_CODECS.find(([pattern]) => pattern.test(id))?.[1];
  return codec
    ? soundCoding(codec, format, /^(?:opus|vorbis|flac)$/.test(codec) ? codecPrivate : undefined)
    : unknownSound(id);
}
