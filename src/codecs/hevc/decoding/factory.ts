import type { DecoderFactory } from '../../../engine/stream-decoder.js';
import { parseCodecString } from '../codec-string.js';
import { parseHvcc } from '../syntax/hvcc.js';
import { checkProfile } from '../syntax/profile.js';
import { coreFor, HevcDecoder } from './hevc-decoder.js';

export const decoderFactory: DecoderFactory = {
  checkSupport({ codec, description }) {
    const profile = parseCodecString(codec);
    if (profile) checkProfile(profile);
    else if (codec !== 'hvc1' && codec !== 'hev1') return false;
    if (description) parseHvcc(description);
    return true;
  },
  createDecoder: async (pipeline, config) => new HevcDecoder(pipeline, await pipeline.openCore(coreFor(config))),
};
