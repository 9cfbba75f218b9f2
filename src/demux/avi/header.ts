// The header of an AVI file (Microsoft's AVI RIFF file reference, and OpenDML 1.02).

import { asciiAt, joinBytes, viewOf } from '../../base/bytes.js';
import { codedAs, noVideoTrack, unsupportedCodec } from '../errors.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import { MvVideoError } from '../../base/errors.js';
import type { AudioCoding } from '../container.js';
import type { StatedCoding } from '../../codecs/samples.js';
import { BITMAP_HEADER_BYTES, codecOfFourCC } from '../fourcc.js';
import { ac3, adts, mpegAudio } from '../mpeg/sound-formats.js';
import type { SoundFormat } from '../mpeg/sound-formats.js';
import { aacCoding, soundCoding, unknownSound } from '../sound-coding.js';
import { DEFAULT_FRAME_RATE } from '../streams.js';
import { CHUNK_HEADER_BYTES, streamOf } from './chunks.js';
import type { Chunk, Gap } from './chunks.js';

/** Chunk ids have two digits for the stream. */
const MAX_STREAMS = 100;
const WAVE_FORMAT_BYTES = 18;
/** The longest structure of which we read fields. */
const FIELD_BYTES = 64;

const FOREIGN_VIDEO: [RegExp, string][] = [
  [/^(?:XVID|DIVX|DX50|FMP4|MP4V|M4S2|3IV2)$/i, 'MPEG-4 Part 2 (DivX, Xvid)'],
  [/^(?:DIV3|MP4[123]|MPG4)$/i, 'Microsoft MPEG-4'],
  [/^(?:MJPG|JPEG|AVRN)$/i, 'Motion JPEG'],
  [/^DV(?:SD|HD|25|50|C )$/i, 'DV'],
  [/^MPG[12]$/i, 'MPEG-1 or MPEG-2'],
  [/^\0{4}$/, 'uncompressed or of no stated codec'],
  [/^(?:DIB |I420|IYUV|YV12|NV12|YUY2|UYVY)$/i, 'uncompressed'],
];

/** By wFormatTag. */
const PCM = 1;
const EXTENSIBLE = 0xfffe;
const FRAMED_SOUND: Record<number, SoundFormat> = { 0x50: mpegAudio, 0x55: mpegAudio, 0x1600: adts, 0x2000: ac3 };
const AAC_SOUND = [0xff, 0x4143, 0x706d, 0xa106];
const UNCOMPRESSED_SOUND: Record<number, string> = { 3: 'pcm-f32', 6: 'alaw', 7: 'ulaw' };
const PCM_BY_DEPTH: Record<number, string> = { 8: 'pcm-u8', 16: 'pcm-s16', 24: 'pcm-s24', 32: 'pcm-s32' };
const FOREIGN_SOUND: Record<number, string> = {
  0x2: 'adpcm',
  0x11: 'adpcm',
  0x160: 'wma',
  0x161: 'wma',
  0x2001: 'dts',
  0x566f: 'vorbis',
  0xf1ac: 'flac',
};

export interface Stream {
  number: number;
  /** The length of a tick, in microseconds. */
  tick: number;
  /** When the stream starts, in ticks. */
  start: number;
  /** The ticks that a chunk of this size takes. */
  ticksOf(size: number): number;
  /** The OpenDML index of its indexes. */
  superIndex?: Uint8Array;
}

export interface VideoHeader extends Stream {
  coding: StatedCoding;
  /** In ticks. Not to be trusted in an unfinished file. */
  length: number;
}

export interface SoundHeader extends Stream {
  /** Present if a chunk may be a packet as it is. */
  coding?: AudioCoding;
  /** Present if the chunks may be a run of frames with headers of their own. With both, the first chunk tells. */
  frames?: SoundFormat;
}

export interface AviHeader {
  video: VideoHeader;
  sound?: SoundHeader;
  /** Where the first RIFF list ends; 0 if the file is unfinished. */
  riffEnd: number;
  /** The list of samples, or the first sample if that list's header is lost. */
  movi: Chunk;
}

type StreamChunks = Partial<Record<string, Uint8Array>>;

/** Where a list ends; 0 if its size was never filled in. */
export function endOf({ position, size }: Chunk): number {
  return size > 4 && size !== 0x7fffffff && size !== 0xffffffff ? position + CHUNK_HEADER_BYTES + size : 0;
}

/** Fields past the end of a short chunk read as 0. */
function fieldsOf(data: Uint8Array = new Uint8Array(0)): DataView {
  return viewOf(joinBytes([data.subarray(0, FIELD_BYTES), new Uint8Array(FIELD_BYTES)]));
}

/** Reads chunks up to the start of the samples. */
export async function readHeader(
  chunks: AsyncIterator<Chunk | Gap, void>,
  warn: (warning: MvVideoError) => void,
): Promise<AviHeader> {
  const streams: StreamChunks[] = [];
  const file: StreamChunks = {};
  let riffEnd = 0;
  let damage: MvVideoError | undefined;
  for (;;) {
    const { value: chunk } = await chunks.next();
    if (!chunk) throw damage ?? truncatedFile('it ends inside its header');
    if (!('id' in chunk)) {
      if (chunk.cutId === undefined) damage ??= lostToDamage(`its header cannot be read after byte ${chunk.position}`);
      continue;
    }
    const { id, data } = chunk;
    if (id === 'movi' || streamOf(id) !== undefined) {
      const video = videoOf(streams, file);
      if (video instanceof MvVideoError) throw damage ?? video;
      if (damage) warn(damage);
      return { video, sound: soundOf(streams), riffEnd, movi: chunk };
    }
    if (id === 'AVI ') riffEnd = endOf(chunk);
    if (id === 'strh' && streams.length < MAX_STREAMS) streams.push({});
    const owner = id === 'avih' ? file : /^(?:str[hf]|indx|vprp)$/.test(id) ? streams.at(-1) : undefined;
    if (owner) owner[id] ??= data.slice();
  }
}

function streamsOfType(streams: StreamChunks[], ...types: string[]): [number, StreamChunks][] {
  return [...streams.entries()].filter(([, { strh }]) => strh && types.includes(asciiAt(strh, 0, 4)));
}

/** dwScale over dwRate, in microseconds. */
function tickOf(strh: DataView): number {
  return (1e6 * strh.getUint32(20, true)) / strh.getUint32(24, true);
}

/** A start of more than an hour is nonsense. */
function startOf(strh: DataView, tick: number): number {
  const start = strh.getUint32(28, true);
  return start * tick <= 3.6e9 ? start : 0;
}

/** The first video that we decode, or else why there is none. */
function videoOf(streams: StreamChunks[], { avih }: StreamChunks): VideoHeader | MvVideoError {
  let foreign: string | undefined;
  for (const [number, { strh, strf = new Uint8Array(0), indx, vprp }] of streamsOfType(streams, 'vids', 'iavs')) {
    const names = [asciiAt(strf, 16, 4), strh ? asciiAt(strh, 4, 4) : ''];
    const find = <Value>(table: [RegExp, Value][], name: string): Value | undefined =>
      table.find(([pattern]) => pattern.test(name))?.[1];
    const codec = codecOfFourCC(names[0]) ?? codecOfFourCC(names[1]);
    if (!codec) {
      const name = find(FOREIGN_VIDEO, names[0]) ?? find(FOREIGN_VIDEO, names[1].replaceAll('\0', ''));
      const coded = codedAs(names[0]);
      foreign ??= name && names[0].includes('\0') ? name : name ? `${name}, ${coded}` : coded;
      continue;
    }
    const fields = fieldsOf(strh);
    const ticks = [tickOf(fields), fieldsOf(avih).getUint32(0, true)];
    const tick = ticks.find((length) => length >= 4 && length <= 3.6e9) ?? 1e6 / DEFAULT_FRAME_RATE;
    const coding = {
      codec: codec.name,
      record: strf.subarray(BITMAP_HEADER_BYTES),
      pixelAspectRatio: aspectRatioOf(fieldsOf(vprp)),
    };
    // OpenDML's total is no guide: ffmpeg adds the frames of MP3 to it.
    const length = fields.getUint32(32, true);
    return { number, tick, start: startOf(fields, tick), ticksOf: () => 1, superIndex: indx, coding, length };
  }
  return foreign ? unsupportedCodec(foreign) : noVideoTrack();
}

/** The video properties state the shape of the whole picture. Square samples are often only their default. */
function aspectRatioOf(vprp: DataView): number | undefined {
  const shape = vprp.getUint16(22, true) / vprp.getUint16(20, true);
  const ratio = (shape * vprp.getUint32(28, true)) / vprp.getUint32(24, true);
  return ratio > 0 && ratio < Infinity && Math.abs(ratio - 1) > 1e-3 ? ratio : undefined;
}

/** The first sound that a browser may decode, or else the first. */
function soundOf(streams: StreamChunks[]): SoundHeader | undefined {
  const sounds = streamsOfType(streams, 'auds').map(([number, chunks]) => describeSound(number, chunks));
  return sounds.find(({ coding, frames }) => coding?.config ?? frames === mpegAudio) ?? sounds[0];
}

function describeSound(number: number, { strh, strf = new Uint8Array(0), indx }: StreamChunks): SoundHeader {
  const [fields, format] = [fieldsOf(strh), fieldsOf(strf)];
  const isExtensible = format.getUint16(0, true) === EXTENSIBLE;
  const tag = format.getUint16(isExtensible ? 24 : 0, true);
  const [channels, rate, blockAlign] = [
    format.getUint16(2, true),
    format.getUint32(4, true),
    format.getUint16(12, true),
  ];
  const depth = format.getUint16(14, true);
  const statedTick = Number.isFinite(tickOf(fields)) ? tickOf(fields) : 0;
  const start = startOf(fields, statedTick);
  const stream = { number, superIndex: indx };

  const stated = { sampleRate: rate, numberOfChannels: channels };
  const plain = tag === PCM ? PCM_BY_DEPTH[depth] : UNCOMPRESSED_SOUND[tag];
  if (plain && rate > 0 && channels > 0) {
    const tick = 1e6 / rate;
    const ticksOf = (size: number): number => size / (channels * Math.max(1, depth >> 3));
    return {
      ...stream,
      tick,
      start: (start * statedTick) / tick,
      ticksOf,
      coding: soundCoding(plain, stated),
    };
  }
  // With a sample size, time goes by bytes. Without, it goes by started blocks, or else by chunks.
  const sampleSize = fields.getUint32(44, true) && (blockAlign || fields.getUint32(44, true));
  const ticksOf = (size: number): number =>
    sampleSize ? size / sampleSize : blockAlign > 4 ? Math.ceil(size / blockAlign) : 1;
  const timed = { ...stream, tick: statedTick, start, ticksOf };
  if (tag in FRAMED_SOUND) return { ...timed, frames: FRAMED_SOUND[tag] };
  if (!AAC_SOUND.includes(tag))
    return { ...timed, coding: unknownSound(FOREIGN_SOUND[tag] ?? `0x${tag.toString(16)}`) };
  const record = strf.subarray(isExtensible ? 40 : WAVE_FORMAT_BYTES, WAVE_FORMAT_BYTES + format.getUint16(16, true));
  return { ...timed, coding: aacCoding(stated, record), frames: adts };
}
