import { parseAvcc } from '../syntax/avcc.js';
import type { TrackReader } from '../../video-coding.js';
import { nalTrackReader } from '../../nal/track/coding.js';
import { isSlice, NalType } from '../syntax/nal-unit.js';
import type { NalUnit } from '../syntax/nal-unit.js';
import { isIntra, peekSliceType } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import { containerCrop } from '../container-crop.js';
import { asDamage } from '../../nal/track/header-reader.js';
import type { Entry, NalCodec } from '../../nal/track/nal-codec.js';
import { AvcClassifier } from './classifier.js';
import { AvcDisplayOrder } from './display-order.js';
import { AvcHeaderReader, leadingSeiOf, nalUnitsOf } from './headers.js';

function firstSlice(nalUnits: NalUnit[]): NalUnit | undefined {
  return nalUnits.find((nal) => isSlice(nal.nal_unit_type));
}

function entryOf(units: Uint8Array[]): Entry | undefined {
  const nalUnits = nalUnitsOf(units);
  const slice = firstSlice(nalUnits);
  if (!slice) return undefined;
  const recoveryFrames = slice.nal_unit_type === NalType.IDR ? 0 : leadingSeiOf(nalUnits).recovery_frame_cnt;
  if (recoveryFrames !== undefined) return { isMarked: true, recoveryFrames };
  try {
    if (slice.nal_ref_idc > 0 && isIntra(peekSliceType(slice))) return { isMarked: false, recoveryFrames: 0 };
  } catch (error) {
    asDamage(error);
  }
  return undefined;
}

export const avc: NalCodec<SliceHeader[]> = {
  name: 'avc',
  setsOf: (record) => parseAvcc(record).nalUnits,
  lengthSizeOf: (record) => (record[4] & 3) + 1,
  isSlice: (unit) => firstSlice(nalUnitsOf([unit])) !== undefined,
  entryOf,
  isReference: (units) => Boolean(firstSlice(nalUnitsOf(units))?.nal_ref_idc),
  hasSps: (units) => nalUnitsOf(units).some((nal) => nal.nal_unit_type === NalType.SPS),
  cropOf: containerCrop,
  createClassifier: (parameterSets) => new AvcClassifier(parameterSets),
  createHeaderReader: () => new AvcHeaderReader(),
  createDisplayOrder: (isResumed) => new AvcDisplayOrder(isResumed),
};

export const trackReader: TrackReader = nalTrackReader(avc);
