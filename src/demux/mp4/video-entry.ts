// Visual sample entries (ISO/IEC 14496-12, 12.1.3).

import { asciiAt, viewOf } from '../../base/bytes.js';
import { encryptedVideo, unknownCodec } from '../errors.js';
import type { Codec } from '../../codecs/codec.js';
import { CODECS } from '../../codecs/registry.js';
import type { MvVideoError } from '../../base/errors.js';
import type { StatedCoding } from '../../codecs/samples.js';
import { codecOfFourCC } from '../fourcc.js';
import { statedColorSpace } from '../../codecs/stated-color.js';
import { findBox, findBoxes } from './boxes.js';
import type { Box } from './boxes.js';

/** How samples are coded, or why we cannot decode them. */
export type VideoEntry = StatedCoding | MvVideoError;

const FIELD_BYTES = 78;

export function readVideoEntry({ type, body }: Box, stretch: number | undefined): VideoEntry {
  const boxes = body.subarray(FIELD_BYTES);
  if (type === 'encv' || findBox(boxes, 'sinf')) return encryptedVideo();
  const codec = codecOfEntry(type, boxes);
  if (!codec) return unknownCodec(type);
  const recordBox = codec.mp4?.recordBox;
  const record = (recordBox ? findBox(boxes, recordBox) : undefined) ?? findBox(boxes, 'glbl');
  const pasp = findBox(boxes, 'pasp');
  const ratio = pasp && pasp.length >= 8 ? viewOf(pasp).getUint32(0) / viewOf(pasp).getUint32(4) : 0;
  const dolbyVision = findBox(boxes, 'dvcC') ?? findBox(boxes, 'dvvC');
  const dv_bl_signal_compatibility_id = dolbyVision && dolbyVision.length > 4 ? dolbyVision[4] >> 4 : undefined;
  return {
    codec: codec.name,
    record: record?.slice(),
    width: viewOf(body).getUint16(24),
    height: viewOf(body).getUint16(26),
    // As in ffmpeg, a stated ratio comes before a scale in the matrix.
    ...(ratio > 0 && ratio < Infinity ? { pixelAspectRatio: ratio } : { stretch }),
    needsDolbyVision: dv_bl_signal_compatibility_id === 0,
    ...readColor(boxes),
  };
}

function codecOfEntry(type: string, boxes: Uint8Array): Codec | undefined {
  const named = CODECS.find(({ mp4 }) => mp4?.sampleEntries.test(type)) ?? codecOfFourCC(type);
  // A restricted entry is not for plain playing.
  if (named || type === 'resv') return named;
  // Some formats, such as AVC-Intra, have a name for each size and rate.
  return CODECS.find(({ mp4 }) => mp4?.isToldByRecord && mp4.recordBox && findBox(boxes, mp4.recordBox));
}

/** An entry may have an ICC profile as well. QuickTime's form, and some writers of the other, state no range. */
function readColor(boxes: Uint8Array): Pick<StatedCoding, 'colorSpace'> {
  const colr = findBoxes(boxes, 'colr').find((box) => box.length >= 10 && /^ncl[xc]$/.test(asciiAt(box, 0, 4)));
  if (!colr) return {};
  const [primaries, transfer, matrix] = [4, 6, 8].map((at) => viewOf(colr).getUint16(at));
  const hasRange = asciiAt(colr, 0, 4) === 'nclx' && colr.length > 10;
  return { colorSpace: statedColorSpace(primaries, transfer, matrix, hasRange ? colr[10] >= 0x80 : undefined) };
}
