import { MvVideoError } from '../../../base/errors.js';
import type { DecoderFactory } from '../../../engine/stream-decoder.js';
import { FrameDecoder } from '../../superblock/frame-decoder.js';
import { HIGHEST_PROFILE, profileOf } from '../codec-string.js';
import { VP9_CORES } from '../cores.js';
import { ChunkParser } from '../syntax/chunks.js';
import { Vp9Driver } from './driver.js';

export const decoderFactory: DecoderFactory = {
  checkSupport({ codec }) {
    const profile = profileOf(codec);
    if (profile === undefined) return false;
    if (profile <= HIGHEST_PROFILE) return true;
    throw new MvVideoError(
      'unsupported-profile',
      `The video has VP9 profile ${profile}; mv-video decodes 0 to ${HIGHEST_PROFILE}. Convert it to one of those.`,
    );
  },
  createDecoder: (pipeline) =>
    new FrameDecoder(pipeline, {
      cores: VP9_CORES,
      openParser: (_, warn) => new ChunkParser(warn),
      openDriver: (runner, isParseOnly) => new Vp9Driver(runner, isParseOnly),
    }),
};
