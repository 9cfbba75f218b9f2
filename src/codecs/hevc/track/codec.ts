import { parseHvcc } from '../syntax/hvcc.js';
import type { TrackReader } from '../../video-coding.js';
import { nalTrackReader } from '../../nal/track/coding.js';
import { isIrap, isSlice, NAL_HEADER_BYTES, NalType, startsPicture } from '../syntax/nal-unit.js';
import type { PictureHeader } from '../syntax/slice-header.js';
import type { NalCodec, UnitRole } from '../../nal/track/nal-codec.js';
import { HevcDisplayOrder } from './display-order.js';
import { baseLayer, firstSlice, HevcHeaderReader } from './headers.js';

/** 7.4.2.4.4 */
function roleOf(head: Uint8Array): UnitRole {
  const [nal] = baseLayer([head]);
  if (!nal) return 'other';
  const type: number = nal.nal_unit_type;
  if (isSlice(type)) return startsPicture(nal) ? 'first-slice' : 'slice';
  const leads =
    (type >= NalType.VPS_NUT && type <= NalType.AUD_NUT) ||
    type === NalType.PREFIX_SEI_NUT ||
    (type >= 41 && type <= 44) ||
    (type >= 48 && type <= 55);
  return leads ? 'leading' : 'other';
}

export const hevc: NalCodec<PictureHeader> = {
  name: 'hevc',
  setsOf: (record) => parseHvcc(record).nalUnits,
  lengthSizeOf: (record) => (record[21] & 3) + 1,
  isSlice: (unit) => firstSlice(baseLayer([unit])) !== undefined,
  entryOf(units) {
    const slice = firstSlice(baseLayer(units));
    return slice && isIrap(slice.nal_unit_type) && startsPicture(slice)
      ? { isMarked: true, recoveryFrames: 0 }
      : undefined;
  },
  isReference: () => true,
  hasSps: (units) => baseLayer(units).some((nal) => nal.nal_unit_type === NalType.SPS_NUT),
  createClassifier: () => ({ headBytes: NAL_HEADER_BYTES + 1, roleOf }),
  createHeaderReader: () => new HevcHeaderReader(),
  createDisplayOrder: () => new HevcDisplayOrder(),
};

export const trackReader: TrackReader = nalTrackReader(hevc);
