import { parseNalUnit } from '../codecs/hevc/syntax/nal-unit.js';
import { ParameterSets } from '../codecs/hevc/syntax/parameter-sets.js';
import type { Pps } from '../codecs/hevc/syntax/pps.js';
import { ctbLog2SizesOf } from './settings.js';
import type { EncoderSettings } from './settings.js';
import { layOutSegments } from './slice-layout.js';
import type { SegmentStart } from './slice-layout.js';
import { writePps, writeSps, writeVps } from './syntax/parameter-set-writer.js';
import { levelOf, profileOf, UNLIMITED_LEVEL } from './syntax/profile-writer.js';

/** What the pictures of a key interval share. The encoder works from its own headers as the decoder reads them. */
export interface Sequence {
  settings: EncoderSettings;
  parameterSets: ParameterSets;
  pps: Pps;
  segments: SegmentStart[];
}

/** One for each size of tree unit that the stream may use. They share their parameter sets, and so their level. */
export function sequencesOf(settings: EncoderSettings): Sequence[] {
  const drafts = ctbLog2SizesOf(settings).map((CtbLog2SizeY) => draftOf({ ...settings, CtbLog2SizeY }));
  // A size that no level allows is not worth a stream without one.
  const usable = drafts.filter(({ level }, index) => index === 0 || level !== UNLIMITED_LEVEL);
  const parameterSets = parameterSetsOf(
    usable.map((draft) => draft.settings),
    Math.max(...usable.map(({ level }) => level)),
  );
  return usable.map((draft, id) => ({
    settings: draft.settings,
    segments: draft.segments,
    parameterSets,
    pps: parameterSets.pps(id),
  }));
}

/** The level depends on the number of segments, which follows from the parameter sets. */
function draftOf(settings: EncoderSettings): Pick<Sequence, 'settings' | 'segments'> & { level: number } {
  const pps = parameterSetsOf([settings], 0).pps(0);
  const segments = layOutSegments(pps, settings.tools);
  const { pic_width_in_luma_samples: width, pic_height_in_luma_samples: height } = pps.sps;
  return { settings, segments, level: levelOf(settings, width, height, segments.length) };
}

function parameterSetsOf(variants: EncoderSettings[], level: number): ParameterSets {
  const profile = profileOf(variants[0], level);
  const sets = new ParameterSets();
  const pairs = variants.flatMap((settings, id) => [writeSps(settings, profile, id), writePps(settings, id)]);
  for (const unit of [writeVps(variants[0], profile), ...pairs]) sets.add(parseNalUnit(unit));
  return sets;
}
