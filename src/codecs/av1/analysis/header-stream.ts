import type { OpenHeaderStream } from '../../header-stream.js';
import { frameHeaderStream } from '../../superblock/analysis/header-stream.js';
import type { FrameFacts } from '../../superblock/analysis/header-stream.js';
import { SegmentFeature } from '../syntax/frame-header.js';
import { PROFILE_NAMES } from '../syntax/sequence-header.js';
import { TemporalUnitParser } from '../syntax/temporal-units.js';
import type { Av1Frame } from '../syntax/temporal-units.js';
import { FRAME_TYPE_NAMES, levelOf } from './meanings.js';

export const openHeaderStream: OpenHeaderStream = ({ description }) =>
  frameHeaderStream((warn) => new TemporalUnitParser(warn, description), factsOf);

function factsOf({ header, obu, format, bytes }: Av1Frame): FrameFacts {
  const { seq_profile, operatingPoints } = header.sequence;
  const [{ seq_level_idx, seq_tier }] = operatingPoints;
  return {
    qp: header.base_q_idx,
    isQpUniform: !header.delta_q_present && !header.FeatureData.some((features) => features[SegmentFeature.ALT_Q]),
    bytes,
    labels: {
      frameType: FRAME_TYPE_NAMES[header.frame_type],
      temporalId: obu.temporal_id,
    },
    sequence: () => ({
      profile: PROFILE_NAMES[seq_profile],
      tier: seq_tier ? 'High' : 'Main',
      level: levelOf(seq_level_idx),
      format,
    }),
  };
}
