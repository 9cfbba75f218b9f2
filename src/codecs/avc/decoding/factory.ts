import { MvVideoError } from '../../../base/errors.js';
import type { DecoderFactory } from '../../../engine/stream-decoder.js';
import { AvcDecoder, coreFor } from './avc-decoder.js';
import { parseAvcc } from '../syntax/avcc.js';
import { NalType, parseNalUnit } from '../syntax/nal-unit.js';
import { idOfSet, ParameterSets } from '../syntax/parameter-sets.js';
import type { Pps } from '../syntax/pps.js';
import { parseCodecString } from '../codec-string.js';
import { checkParameterSets, checkProfile } from '../syntax/support.js';

/** Damage in the sets is left for decoding to report. */
function firstPpsOf(units: Uint8Array[]): Pps | undefined {
  try {
    const sets = new ParameterSets();
    const nalUnits = units.map(parseNalUnit);
    for (const nal of nalUnits.filter(({ nal_unit_type }) => nal_unit_type === NalType.SPS)) sets.add(nal);
    const pps = nalUnits.find(({ nal_unit_type }) => nal_unit_type === NalType.PPS);
    return pps && sets.add(pps) ? sets.pps(idOfSet(pps)) : undefined;
  } catch (error) {
    if (error instanceof MvVideoError && error.code === 'damaged-stream') return undefined;
    throw error;
  }
}

export const decoderFactory: DecoderFactory = {
  checkSupport({ codec, description, isLastResort }) {
    const profile = parseCodecString(codec);
    if (!profile && codec !== 'avc1' && codec !== 'avc3') return false;
    // The sets tell more than the profile: the bit depth, and which of its tools a stream uses.
    const pps = description && firstPpsOf(parseAvcc(description).nalUnits);
    if (pps) checkParameterSets(pps);
    else if (profile && !isLastResort) checkProfile(profile);
    return true;
  },
  createDecoder: async (pipeline) => new AvcDecoder(pipeline, await pipeline.openCore(coreFor(pipeline))),
};
