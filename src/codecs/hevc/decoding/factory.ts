import { ignoreDamage } from '../../../engine/stream-decoder.js';
import type { DecoderFactory } from '../../../engine/stream-decoder.js';
import { nalUnitsOf } from '../../nal/nal-framing.js';
import { EXTENSION_PROFILE_IDC, parseCodecString } from '../codec-string.js';
import { parseHvcc } from '../syntax/hvcc.js';
import { checkProfile } from '../syntax/profile.js';
import { AccessUnitParser } from './access-units.js';
import { HevcDecoder } from './hevc-decoder.js';

export const decoderFactory: DecoderFactory = {
  // This spares loading the ordinary core first. A stream that is configured as standard changes over at its SPS.
  coreFor: ({ codec }) =>
    parseCodecString(codec)?.general_profile_idc === EXTENSION_PROFILE_IDC ? 'hevc-extension' : 'hevc',
  checkSupport({ codec, description }) {
    const profile = parseCodecString(codec);
    if (profile) checkProfile(profile);
    else if (codec !== 'hvc1' && codec !== 'hev1') return false;
    if (description) parseHvcc(description);
    return true;
  },
  createDecoder: (runner, warn) => new HevcDecoder(runner, warn),
  createOrderReader({ description }) {
    const { nalUnits = [], lengthSize = 0 } = description ? parseHvcc(description) : {};
    const parser = new AccessUnitParser(ignoreDamage);
    Array.from(parser.parse(nalUnits));
    return (data) => {
      const [picture] = [...parser.parse(nalUnitsOf(data, lengthSize, ignoreDamage))];
      return picture && { poc: picture.PicOrderCntVal, countsFromEntry: picture.countsFromEntry };
    };
  },
};
