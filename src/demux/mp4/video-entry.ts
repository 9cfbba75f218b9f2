// Visual sample entries (ISO/IEC 14496-12, 12.1.3).

import { asciiAt, viewOf } from '../../base/bytes.js';
import type { MvVideoError } from '../../base/errors.js';
import type { StatedCoding } from '../container.js';
import { encryptedVideo, unsupportedCodec } from '../errors.js';
import { codecOfFourCC } from '../fourcc.js';
import { statedColorSpace } from '../../codecs/stated-color.js';
import { av1CodecString, vp9CodecString } from '../track/browser-headers.js';
import type { VideoCodecName } from '../types.js';
import { findBox, findBoxes } from './boxes.js';
import type { Box } from './boxes.js';

/** How samples are coded, or why we cannot decode them. */
export type VideoEntry = StatedCoding | MvVideoError;

const FIELD_BYTES = 78;
/** With Dolby Vision's names. */
const CODECS: [RegExp, VideoCodecName][] = [
  [/^(?:hvc[12]|hev[12]|dvh[1e])$/, 'hevc'],
  [/^(?:avc[1-4]|dva[1v])$/, 'avc'],
  [/^vp08$/, 'vp8'],
  [/^vp09$/, 'vp9'],
  [/^(?:av01|dav1)$/, 'av1'],
];

export function readVideoEntry({ type, body }: Box, stretch: number | undefined): VideoEntry {
  const boxes = body.subarray(FIELD_BYTES);
  if (type === 'encv' || findBox(boxes, 'sinf')) return encryptedVideo();
  const codec =
    CODECS.find(([pattern]) => pattern.test(type))?.[1] ?? codecOfFourCC(type) ?? codecByRecord(type, boxes);
  if (!codec) return unsupportedCodec(`coded as "${type.replaceAll(/[^ -~]/g, '?')}"`);
  const pasp = findBox(boxes, 'pasp');
  const ratio = pasp && pasp.length >= 8 ? viewOf(pasp).getUint32(0) / viewOf(pasp).getUint32(4) : 0;
  const dolbyVision = findBox(boxes, 'dvcC') ?? findBox(boxes, 'dvvC');
  const dv_bl_signal_compatibility_id = dolbyVision && dolbyVision.length > 4 ? dolbyVision[4] >> 4 : undefined;
  return {
    codec,
    width: viewOf(body).getUint16(24),
    height: viewOf(body).getUint16(26),
    // As in ffmpeg, a stated ratio comes before a scale in the matrix.
    ...(ratio > 0 && ratio < Infinity ? { pixelAspectRatio: ratio } : { stretch }),
    needsDolbyVision: dv_bl_signal_compatibility_id === 0,
    ...readConfiguration(codec, boxes),
    ...readColor(boxes),
  };
}

/** Such as AVC-Intra, which has a name for each size and rate. A restricted entry is not for plain playing. */
function codecByRecord(type: string, boxes: Uint8Array): VideoCodecName | undefined {
  if (type === 'resv') return undefined;
  return findBox(boxes, 'hvcC') ? 'hevc' : findBox(boxes, 'avcC') && 'avc';
}

function readConfiguration(codec: VideoCodecName, boxes: Uint8Array): Partial<StatedCoding> {
  if (codec === 'av1') return { codecString: av1CodecString(findBox(boxes, 'av1C')) };
  if (codec === 'avc' || codec === 'hevc')
    return { record: (findBox(boxes, `${codec === 'avc' ? 'a' : 'h'}vcC`) ?? findBox(boxes, 'glbl'))?.slice() };
  const vpcC = findBox(boxes, 'vpcC');
  if (!vpcC || vpcC.length < 10 || vpcC[0] !== 1) return {};
  const [profile, level, format, primaries, transfer, matrix] = vpcC.subarray(4);
  return {
    codecString: codec === 'vp9' && level > 0 ? vp9CodecString(profile, level, format >> 4) : undefined,
    colorSpace: statedColorSpace(primaries, transfer, matrix, (format & 1) === 1),
  };
}

/** An entry may have an ICC profile as well. QuickTime's form, and some writers of the other, state no range. */
function readColor(boxes: Uint8Array): Pick<StatedCoding, 'colorSpace'> {
  const colr = findBoxes(boxes, 'colr').find((box) => box.length >= 10 && /^ncl[xc]$/.test(asciiAt(box, 0, 4)));
  if (!colr) return {};
  const [primaries, transfer, matrix] = [4, 6, 8].map((at) => viewOf(colr).getUint16(at));
  const hasRange = asciiAt(colr, 0, 4) === 'nclx' && colr.length > 10;
  return { colorSpace: statedColorSpace(primaries, transfer, matrix, hasRange ? colr[10] >= 0x80 : undefined) };
}
