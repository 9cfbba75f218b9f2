import { parseNalUnit } from '../codecs/hevc/syntax/nal-unit.js';
import { ParameterSets } from '../codecs/hevc/syntax/parameter-sets.js';
import type { Pps } from '../codecs/hevc/syntax/pps.js';
import type { EncoderSettings } from './settings.js';
import { layOutSegments } from './slice-layout.js';
import type { SegmentStart } from './slice-layout.js';
import { writePps, writeSps, writeVps } from './syntax/parameter-set-writer.js';
import { levelOf, profileOf } from './syntax/profile-writer.js';

/** What all pictures of a stream share. The encoder works from its own headers as the decoder reads them. */
export interface Sequence {
  settings: EncoderSettings;
  parameterSets: ParameterSets;
  pps: Pps;
  segments: SegmentStart[];
}

export function sequenceOf(settings: EncoderSettings): Sequence {
  // The level depends on the number of segments, which follows from the parameter sets.
  const draft = parameterSetsOf(settings, 0).pps(0);
  const segments = layOutSegments(draft, settings.tools);
  const { pic_width_in_luma_samples: width, pic_height_in_luma_samples: height } = draft.sps;
  const parameterSets = parameterSetsOf(settings, levelOf(settings, width, height, segments.length));
  return { settings, parameterSets, pps: parameterSets.pps(0), segments };
}

function parameterSetsOf(settings: EncoderSettings, level: number): ParameterSets {
  const profile = profileOf(settings, level);
  const sets = new ParameterSets();
  for (const unit of [writeVps(settings, profile), writeSps(settings, profile), writePps(settings)]) {
    sets.add(parseNalUnit(unit));
  }
  return sets;
}
