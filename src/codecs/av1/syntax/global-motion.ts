// 5.9.24 to 5.9.29

import { NO_MOTION, WarpType } from './frame-header.js';
import type { FrameHeader, GlobalMotion } from './frame-header.js';
import type { ObuReader } from './obu-reader.js';

const WARPEDMODEL_PREC_BITS = 16;

export function readGlobalMotions(reader: ObuReader, header: FrameHeader, primary: FrameHeader | undefined): void {
  header.globalMotions = (primary ?? header).globalMotions.map((previous) =>
    reader.flag('is_global') ? readGlobalMotion(reader, previous, header.allow_high_precision_mv) : NO_MOTION,
  );
}

function readGlobalMotion(reader: ObuReader, previous: GlobalMotion, isPrecise: boolean): GlobalMotion {
  let gmType = WarpType.ROTZOOM;
  if (!reader.flag('is_rot_zoom')) gmType = reader.flag('is_translation') ? WarpType.TRANSLATION : WarpType.AFFINE;
  const gm_params = [...NO_MOTION.gm_params];
  /** Each is coded as its distance from the identity, near what the primary reference had. */
  const read = (index: number, absBits: number, precBits: number): void => {
    const shift = WARPEDMODEL_PREC_BITS - precBits;
    const max = 1 << absBits;
    const predicted = (previous.gm_params[index] - gm_params[index]) >> shift;
    gm_params[index] += (readNear(reader, 2 * max + 1, predicted + max) - max) << shift;
  };
  if (gmType !== WarpType.TRANSLATION) {
    for (const index of gmType === WarpType.AFFINE ? [2, 3, 4, 5] : [2, 3]) read(index, 12, 15);
    if (gmType === WarpType.ROTZOOM) [gm_params[4], gm_params[5]] = [0 - gm_params[3], gm_params[2]];
  }
  for (const index of [0, 1]) {
    if (gmType === WarpType.TRANSLATION) read(index, isPrecise ? 9 : 8, isPrecise ? 3 : 2);
    else read(index, 12, 6);
  }
  return { gmType, gm_params };
}

/** decode_unsigned_subexp_with_ref */
function readNear(reader: ObuReader, count: number, predicted: number): number {
  const code = reader.subexp('subexp_bits', count);
  return 2 * predicted <= count ? recentre(predicted, code) : count - 1 - recentre(count - 1 - predicted, code);
}

/** inverse_recenter */
function recentre(centre: number, code: number): number {
  if (code > 2 * centre) return code;
  return code & 1 ? centre - ((code + 1) >> 1) : centre + (code >> 1);
}
