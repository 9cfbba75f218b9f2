// What we decode. The parsers read every profile, so that any stream can be described or handed to another decoder.

import { MvVideoError } from '../../../base/errors.js';
import { isWithdrawnProfile } from '../codec-string.js';
import { NalType } from './nal-unit.js';
import type { Pps } from './pps.js';
import { profileName } from './profile.js';
import type { ProfileLevel } from './profile.js';
import { SliceType } from './slice-header.js';
import type { SliceHeader } from './slice-header.js';

const MAX_BIT_DEPTH = 10;

function unsupported(feature: string): MvVideoError {
  return new MvVideoError(
    'unsupported-profile',
    `The H.264 stream uses ${feature}, which mv-video does not decode. ` +
      'Encode it again as Constrained Baseline, Main, High, High 10, High 4:2:2 or High 4:4:4 Predictive.',
  );
}

/** For a codec string. Streams of the other profiles are tried: most use none of the features that we lack. */
export function checkProfile(profile: ProfileLevel): void {
  if (isWithdrawnProfile(profile)) throw unsupported(`the withdrawn profile "${profileName(profile)}"`);
}

export function checkParameterSets({ sps, num_slice_groups_minus1 }: Pps): void {
  if (sps.chroma_format_idc === 3) checkProfile(sps);
  if (Math.max(sps.BitDepthY, sps.BitDepthC) > MAX_BIT_DEPTH) throw unsupported(`more than ${MAX_BIT_DEPTH} bits`);
  if (num_slice_groups_minus1 > 0) throw unsupported('slice groups (FMO)');
}

/** Throws `unsupported-profile` unless we decode the slice. */
export function checkSlice({ nal_unit_type, slice_type, pps }: SliceHeader): void {
  checkParameterSets(pps);
  if (nal_unit_type === NalType.PARTITION_A) throw unsupported('data partitioning');
  if (slice_type >= SliceType.SP) throw unsupported(`${SliceType[slice_type]} slices`);
}
