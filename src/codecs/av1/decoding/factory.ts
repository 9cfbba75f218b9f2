import type { DecoderFactory } from '../../../engine/stream-decoder.js';
import { FrameDecoder } from '../../superblock/frame-decoder.js';
import { profileOf } from '../codec-string.js';
import { AV1_CORES } from '../cores.js';
import { checkProfile } from '../syntax/sequence-header.js';
import { TemporalUnitParser } from '../syntax/temporal-units.js';
import { Av1Driver } from './driver.js';

export const decoderFactory: DecoderFactory = {
  checkSupport({ codec }) {
    const profile = profileOf(codec);
    if (profile !== undefined) checkProfile(profile);
    return profile !== undefined || codec === 'av01';
  },
  createDecoder: (pipeline) =>
    new FrameDecoder(pipeline, {
      cores: AV1_CORES,
      openParser: ({ description }, warn) => new TemporalUnitParser(warn, description),
      openDriver: (runner, isParseOnly) => new Av1Driver(runner, isParseOnly),
    }),
};
