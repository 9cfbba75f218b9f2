import type { MvVideoError } from '../../../base/errors.js';
import { damaged } from '../../../engine/bit-reader.js';
import type { Warn } from '../../../engine/stream-decoder.js';
import type { OpenHeaderStream, PictureHeaders, SequenceHeaders } from '../../header-stream.js';
import { nalHeaderStream } from '../../nal/analysis/header-stream.js';
import { AccessUnitParser, pictureTypeOf } from '../decoding/access-units.js';
import type { CodedPicture } from '../decoding/access-units.js';
import { isSlice, NalType } from '../syntax/nal-unit.js';
import type { NalUnit } from '../syntax/nal-unit.js';
import { profileName } from '../syntax/profile.js';
import { pictureFormatOf } from '../syntax/sps-format.js';
import { isNamedBy, referenceListsOf } from './reference-lists.js';
import type { RpsEntry } from './reference-lists.js';

export const openHeaderStream: OpenHeaderStream = ({ description }, { followsReferences } = {}) => {
  const tracker = followsReferences ? new ReferenceTracker() : undefined;
  return nalHeaderStream(
    (warn) => new AccessUnitParser(ofSlicesOnly(warn), description, { describesOnly: true }),
    (pictures, chunkIndex, warn) =>
      pictures.map((picture) => ({ ...headersOf(picture, warn), references: tracker?.add(picture, chunkIndex) })),
  );
};

/** Other damage shows in the slices that depend on it. */
function ofSlicesOnly(warn: Warn): (fault: MvVideoError, nal?: NalUnit) => void {
  return (fault, nal) => {
    if (nal && isSlice(nal.nal_unit_type)) warn(fault);
  };
}

function headersOf(picture: CodedPicture, warn: Warn): PictureHeaders {
  const { nal, segments, PicOrderCntVal: poc, countsFromEntry } = picture;
  const { SliceAddrRs, SliceQpY, pic_output_flag, pps } = segments[0].slice;
  if (SliceAddrRs !== 0) warn(damaged('a picture has lost its first slice'));
  return {
    isHidden: !pic_output_flag,
    type: pictureTypeOf(picture),
    qp: SliceQpY,
    isQpUniform: !pps.cu_qp_delta_enabled_flag && segments.every(({ slice }) => slice.SliceQpY === SliceQpY),
    order: { poc, countsFromEntry, period: 2 ** pps.sps.log2MaxPicOrderCntLsb },
    slices: new Set(segments.map(({ slice }) => slice)).size,
    labels: { nalType: NalType[nal.nal_unit_type], temporalId: nal.TemporalId },
    sequence: () => sequenceOf(picture),
  };
}

function sequenceOf({ segments: [{ pps }], sei }: CodedPicture): SequenceHeaders {
  const profile = pps.sps.profile_tier_level;
  return {
    profile: profileName(profile),
    tier: profile.general_tier_flag ? 'High' : 'Main',
    level: Math.round(profile.general_level_idc / 3) / 10,
    format: pictureFormatOf(pps.sps, sei.preferred_transfer_characteristics),
  };
}

/** 8.3.2, without samples. */
class ReferenceTracker {
  /** The pictures that are marked as used for reference. */
  #kept: { poc: number; chunkIndex: number }[] = [];

  /** Returns the chunks of the pictures in its reference lists. */
  add({ segments, PicOrderCntVal: poc, NoRaslOutputFlag }: CodedPicture, chunkIndex: number): number[] {
    const slices = segments.map(({ slice }) => slice);
    const [first] = slices;
    const candidates = NoRaslOutputFlag ? [] : this.#kept;
    const namedBy = (entries: RpsEntry[]): typeof candidates =>
      candidates.filter((other) => entries.some((entry) => isNamedBy(entry, first, poc, other.poc)));
    const { shortTermRps, longTermRefs } = first;
    this.#kept = [...namedBy([...shortTermRps.S0, ...shortTermRps.S1, ...longTermRefs]), { poc, chunkIndex }];
    return namedBy(slices.flatMap(referenceListsOf).flat()).map((other) => other.chunkIndex);
  }
}
