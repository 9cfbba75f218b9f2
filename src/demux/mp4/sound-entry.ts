// Audio sample entries (ISO/IEC 14496-12, 12.2.3), and QuickTime's sound descriptions.

import { joinBytes, viewOf } from '../../base/bytes.js';
import type { AudioCoding } from '../container.js';
import { aacCoding, pcmCoding, soundCoding, unknownSound } from '../sound-coding.js';
import type { SoundFormat } from '../sound-coding.js';
import { findBox } from './boxes.js';
import type { Box } from './boxes.js';

export interface SoundEntry {
  coding: AudioCoding;
  /** Of uncompressed sound, whose samples are single frames: the size of one. */
  frameBytes?: number;
}

interface Fields extends SoundFormat {
  bits: number;
  /** QuickTime's formatSpecificFlags. */
  flags: number;
  boxes: Uint8Array;
}

/** Names that say all that a decoder needs. */
const PLAIN_CODECS: Partial<Record<string, string>> = {
  '.mp3': 'mp3',
  '.mp2': 'mp2',
  'ms\0U': 'mp3',
  'ac-3': 'ac3',
  'ec-3': 'eac3',
  dtsc: 'dts',
  dtse: 'dts',
  dtsh: 'dts',
  dtsl: 'dts',
  mlpa: 'truehd',
};
/** By objectTypeIndication. */
const MPEG_4_CODECS: Partial<Record<number, string>> = {
  0x69: 'mp3',
  0x6b: 'mp3',
  0xa5: 'ac3',
  0xa6: 'eac3',
  0xa9: 'dts',
  0xdd: 'vorbis',
};
const AAC_OBJECT_TYPES = [0x40, 0x66, 0x67, 0x68];
const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);

/** `isQuickTime` says that the entry's version tells its length, which it does not in a table of version 1. */
export function readSoundEntry({ type, body }: Box, timescale: number, isQuickTime: boolean): SoundEntry {
  try {
    const fields = readFields(body, timescale, isQuickTime);
    const { sampleRate, numberOfChannels } = fields;
    const format = { sampleRate, numberOfChannels };
    return readUncompressed(type, fields, format) ?? { coding: readCompressed(type, fields.boxes, format) };
  } catch (error) {
    if (error instanceof RangeError) return { coding: unknownSound(type) };
    throw error;
  }
}

function readFields(body: Uint8Array, timescale: number, isQuickTime: boolean): Fields {
  const view = viewOf(body);
  const version = isQuickTime ? view.getUint16(8) : 0;
  const own = body.subarray([28, 44, 64][version] ?? 28);
  const boxes = findBox(own, 'wave') ?? own;
  if (version === 2) {
    const [numberOfChannels, bits, flags] = [40, 48, 52].map((at) => view.getUint32(at));
    return { sampleRate: Math.round(view.getFloat64(32)), numberOfChannels, bits, flags, boxes };
  }
  // The field has no room for high rates.
  const srat = findBox(boxes, 'srat');
  const rate = view.getUint16(24);
  const sampleRate = srat ? viewOf(srat).getUint32(4) : rate === 0 || rate === timescale % 2 ** 16 ? timescale : rate;
  return { sampleRate, numberOfChannels: view.getUint16(16), bits: view.getUint16(18), flags: 0, boxes };
}

function readUncompressed(type: string, { bits, flags, boxes }: Fields, format: SoundFormat): SoundEntry | undefined {
  const pcm = (kind: Parameters<typeof pcmCoding>[1], size: number, isBigEndian: boolean): SoundEntry => ({
    coding: pcmCoding(format, kind, size, isBigEndian),
    frameBytes: Math.ceil(size / 8) * format.numberOfChannels,
  });
  if (type === 'ulaw' || type === 'alaw')
    return { coding: soundCoding(type, format), frameBytes: format.numberOfChannels };
  if (type === 'raw ') return pcm('unsigned', 8, false);
  if (type === 'twos' || type === 'sowt') return pcm('signed', bits, type === 'twos');
  if (type === 'lpcm') return pcm(flags & 1 ? 'float' : flags & 4 ? 'signed' : 'unsigned', bits, (flags & 2) !== 0);
  if (/^(?:in24|in32|fl32|fl64)$/.test(type)) {
    return pcm(type[0] === 'f' ? 'float' : 'signed', Number(type.slice(2)), findBox(boxes, 'enda')?.[1] !== 1);
  }
  const pcmC = findBox(boxes, 'pcmC');
  return pcmC && pcm(type === 'fpcm' ? 'float' : 'signed', viewOf(pcmC).getUint8(5), (pcmC[4] & 1) === 0);
}

function readCompressed(type: string, boxes: Uint8Array, format: SoundFormat): AudioCoding {
  const [dOps, dfLa] = [findBox(boxes, 'dOps'), findBox(boxes, 'dfLa')];
  if (type === 'mp4a') return readMpeg4Sound(findBox(boxes, 'esds'), format);
  if (type === 'Opus' && dOps) return soundCoding('opus', { ...format, numberOfChannels: dOps[1] }, opusHead(dOps));
  if (type === 'fLaC' && dfLa) return soundCoding('flac', format, joinBytes([ascii('fLaC'), dfLa.subarray(4)]));
  const codec = PLAIN_CODECS[type];
  const numberOfChannels = dolbyChannels(boxes) ?? format.numberOfChannels;
  return codec ? soundCoding(codec, { ...format, numberOfChannels }) : unknownSound(type);
}

/** The entry of AC-3 always states two (ETSI TS 102 366, F.4 and F.6). */
function dolbyChannels(boxes: Uint8Array): number | undefined {
  const [dac3, dec3] = [findBox(boxes, 'dac3'), findBox(boxes, 'dec3')];
  const modeAndBass = dac3 ? (dac3[1] >> 2) & 15 : dec3 && dec3[3] & 15;
  return modeAndBass === undefined ? undefined : [2, 1, 2, 3, 3, 4, 4, 5][modeAndBass >> 1] + (modeAndBass & 1);
}

/** The box has the fields of Ogg's header (RFC 7845, 5.1) in the other byte order. */
function opusHead(dOps: Uint8Array): Uint8Array {
  const head = joinBytes([ascii('OpusHead\x01'), dOps.subarray(1)]);
  for (const field of [head.subarray(10, 12), head.subarray(12, 16), head.subarray(16, 18)]) field.reverse();
  return head;
}

/** ISO/IEC 14496-1, 7.2.6.5 and 7.2.6.6. */
function readMpeg4Sound(esds: Uint8Array | undefined, format: SoundFormat): AudioCoding {
  const stream = descriptor(esds?.subarray(4), 3);
  if (!stream) return aacCoding(format, undefined);
  const flags = stream[2];
  let at = flags & 0x80 ? 5 : 3;
  if (flags & 0x40) at += 1 + stream[at];
  const decoderConfig = descriptor(stream.subarray(flags & 0x20 ? at + 2 : at), 4);
  const specificInfo = descriptor(decoderConfig?.subarray(13), 5);
  if (!decoderConfig || AAC_OBJECT_TYPES.includes(decoderConfig[0])) return aacCoding(format, specificInfo);
  const codec = MPEG_4_CODECS[decoderConfig[0]];
  return codec ? soundCoding(codec, format, codec === 'vorbis' ? specificInfo : undefined) : unknownSound('mp4a');
}

/** The body of the descriptor that `bytes` start with, if it has this tag. */
function descriptor(bytes: Uint8Array | undefined, tag: number): Uint8Array | undefined {
  if (bytes?.[0] !== tag) return undefined;
  let [at, size] = [1, 0];
  do size = size * 128 + (bytes[at] & 127);
  while (bytes[at++] & 128 && at < 5);
  return bytes.subarray(at, at + size);
}
