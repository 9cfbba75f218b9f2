// Recognises formats by their content.

import { findNalStart } from '../codec/bitstream/nal-framing.js';
import type { OwnCodecName } from '../codec/codec-names.js';
import { hasValidNalHeader, isSlice, NalType, parseNalUnit } from '../codec/hevc/syntax/nal-unit.js';
import { emptyFile, truncatedFile, unknownFormat } from './errors.js';
import { asciiAt, KIB, MIB } from './sources/byte-source.js';

export type Format =
  | { name: 'mp4' | 'matroska' | 'hls' }
  | { name: 'annex-b'; codec: OwnCodecName }
  /** `stride` is the size of a packet with what precedes or follows it. */
  | { name: 'mpeg-ts'; stride: number };

const RAW_HEVC: Format = { name: 'annex-b', codec: 'hevc' };
const RAW_AVC: Format = { name: 'annex-b', codec: 'avc' };

export const TS_SYNC_BYTE = 0x47;
const TS_STRIDES = [188, 192, 204];
const TS_PACKETS_TO_BE_SURE = 5;

const FIRST_BOXES = ['ftyp', 'styp', 'moov', 'moof', 'mdat', 'sidx', 'free', 'skip', 'wide'];

/** What people mistake for a file that we read. The patterns match the first bytes as Latin-1. */
const FOREIGN_FORMATS: [RegExp, string][] = [
  [/^(?:ï»¿)?\s*<(?:!doctype html|html|head|body)/i, 'an HTML page, perhaps the answer to a wrong address'],
  [/^(?:ï»¿)?\s*<(?:\?xml|MPD)/, "XML, perhaps a DASH manifest or a server's error message"],
  [/^RIFF[^]{4}AVI /, 'an AVI file'],
  [/^RIFF[^]{4}WAVE/, 'a WAVE file'],
  [/^FLV/, 'an FLV file'],
  [/^OggS/, 'an Ogg file'],
  [/^YUV4MPEG2/, 'uncompressed Y4M video'],
  [/^(?:\x89PNG|ÿØÿ|GIF8)/, 'an image'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the file that it stands for'],
  // oxlint-disable-next-line no-control-regex
  [/^(?:PK\x03\x04|\x1f\x8b\x08)/, 'a compressed archive, which must be unpacked first'],
  // oxlint-disable-next-line no-control-regex
  [/^\0\0\x01[º³]/, 'an MPEG program stream or MPEG-2 video'],
];

/** A capture may start in the middle of a large picture. */
const MAX_HEAD = 8 * MIB;

/** `peek` gives at least as many of the first bytes as it is asked for, unless there are no more. */
export async function recognise(peek: (length: number) => Promise<Uint8Array>): Promise<Format> {
  for (let length = 32; ; length *= 4) {
    const head = await peek(length);
    if (head.length === 0) throw emptyFile();
    const isAll = head.length < length;
    const format = bySignature(head) ?? (isAll || head.length >= 2 * KIB ? byPattern(head) : undefined);
    if (format) return format;
    if (isAll && head.length < 8 && head[0] === 0) throw truncatedFile(`it has only ${head.length} bytes`);
    if (isAll || head.length >= MAX_HEAD) throw unknownFormat('The file is not a video in a known format');
  }
}

/** The text of a playlist, also as Windows editors save it. */
export function playlistText(bytes: Uint8Array): string {
  const isUtf16 = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0);
  const isBigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0);
  return new TextDecoder(isUtf16 ? 'utf-16le' : isBigEndian ? 'utf-16be' : 'utf-8').decode(bytes).trimStart();
}

export function isPlaylist(head: Uint8Array): boolean {
  return playlistText(head.subarray(0, 256)).startsWith('#EXTM3U');
}

function bySignature(head: Uint8Array): Format | undefined {
  if (FIRST_BOXES.includes(asciiAt(head, 4, 4))) return { name: 'mp4' };
  const text = asciiAt(head, 0, 64);
  if (text.startsWith('\x1aEß£')) return { name: 'matroska' };
  if (isPlaylist(head)) return { name: 'hls' };
  const foreign = FOREIGN_FORMATS.find(([pattern]) => pattern.test(text));
  if (foreign) throw unknownFormat(`The file is ${foreign[1]}`);

  const first = findNalStart(head.subarray(0, 32), 0);
  const startsWithCode = first >= 0 && head.subarray(0, first - 1).every((byte) => byte === 0);
  if (!startsWithCode) return undefined;
  const type = hevcTypeAt(head, first);
  if (type === NalType.VPS_NUT || type === NalType.SPS_NUT || type === NalType.AUD_NUT) return RAW_HEVC;
  return isAvcSpsAt(head, first) ? RAW_AVC : undefined;
}

/** For formats that may start anywhere. */
function byPattern(head: Uint8Array): Format | undefined {
  const stride = transportStride(head);
  if (stride) return { name: 'mpeg-ts', stride };

  let units = 0;
  let hevcUnits = 0;
  let hasVps = false;
  let avcUnits = 0;
  let hasAvcSps = false;
  for (let at = findNalStart(head, 0); at >= 0; at = findNalStart(head, at)) {
    const type = hevcTypeAt(head, at);
    units++;
    if (type !== undefined) hevcUnits++;
    // vps_reserved_0xffff_16bits
    hasVps ||= type === NalType.VPS_NUT && head[at + 4] === 0xff && head[at + 5] === 0xff;
    if (head[at] < 0x80 && (head[at] & 31) >= 1 && (head[at] & 31) <= LAST_AVC_TYPE) avcUnits++;
    hasAvcSps ||= isAvcSpsAt(head, at);
  }
  if (hasVps ? hevcUnits * 3 >= units : hevcUnits >= 4 && hevcUnits >= 0.9 * units) return RAW_HEVC;
  return hasAvcSps && units >= 3 && avcUnits >= 0.9 * units ? RAW_AVC : undefined;
}

const LAST_AVC_TYPE = 21;
/** profile_idc of H.264 Annex A. */
const AVC_PROFILES = [44, 66, 77, 88, 100, 110, 122, 244];

function isAvcSpsAt(head: Uint8Array, at: number): boolean {
  const hasReservedZeros = (head[at + 2] & 3) === 0;
  return (head[at] & 0x9f) === 7 && head[at] >= 0x20 && AVC_PROFILES.includes(head[at + 1]) && hasReservedZeros;
}

/** The type of a base-layer HEVC NAL unit, if the bytes can be the header of one. */
function hevcTypeAt(head: Uint8Array, at: number): NalType | undefined {
  const bytes = head.subarray(at, at + 2);
  if (!hasValidNalHeader(bytes)) return undefined;
  const { nal_unit_type: type, nuh_layer_id } = parseNalUnit(bytes);
  const isDefined = isSlice(type) || (type >= NalType.VPS_NUT && type <= NalType.SUFFIX_SEI_NUT);
  return nuh_layer_id === 0 && isDefined ? type : undefined;
}

function transportStride(head: Uint8Array): number | undefined {
  for (let at = head.indexOf(TS_SYNC_BYTE); at >= 0; at = head.indexOf(TS_SYNC_BYTE, at + 1)) {
    if (head[at + 1] === TS_SYNC_BYTE && head[at + 2] === TS_SYNC_BYTE) continue;
    for (const stride of TS_STRIDES) {
      let packets = 1;
      while (packets < TS_PACKETS_TO_BE_SURE && head[at + packets * stride] === TS_SYNC_BYTE) packets++;
      const fillsShortFile = at <= 4 && packets >= 2 && at + packets * stride >= head.length;
      if (packets === TS_PACKETS_TO_BE_SURE || fillsShortFile) return stride;
    }
  }
  return undefined;
}
