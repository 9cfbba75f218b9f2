import { loadCode, MvVideoError } from '../errors.js';
import { checkPictureSize } from './bitstream/picture-limits.js';
import { ownCodecOf } from './codec-names.js';
import { HevcDecoder } from './hevc/hevc-decoder.js';
import { parseHvcc } from './hevc/syntax/hvcc.js';
import { LAB_PROFILE_IDC } from './hevc/syntax/lab-extension.js';
import { checkProfile, parseCodecString } from './hevc/syntax/profile.js';
import type { Codec, OwnedConfig } from './stream-decoder.js';

const hevc: Codec = {
  core: 'hevc',
  checkSupport({ codec, description }) {
    const profile = parseCodecString(codec);
    if (profile) checkProfile(profile);
    else if (codec !== 'hvc1' && codec !== 'hev1') return false;
    if (description) parseHvcc(description);
    return true;
  },
  createDecoder: (runner, warn) => new HevcDecoder(runner, warn),
};

/** Spares loading the ordinary core first. A stream that is configured as standard changes over at its SPS. */
const experimentalHevc: Codec = { ...hevc, core: 'hevc-lab' };

function hevcFor({ codec }: OwnedConfig): Codec {
  return parseCodecString(codec)?.general_profile_idc === LAB_PROFILE_IDC ? experimentalHevc : hevc;
}

/** Throws `unsupported-codec`, `unsupported-profile`, `limit-exceeded`, or `damaged-stream` for the description. */
export async function codecFor(config: OwnedConfig): Promise<Codec> {
  const name = ownCodecOf(config.codec);
  const codec = name === 'avc' ? (await loadCode(import('./avc/codec.js'), 'H.264')).avc : name && hevcFor(config);
  if (codec) checkPictureSize(config.codedWidth ?? 0, config.codedHeight ?? 0);
  if (codec?.checkSupport(config)) return codec;
  throw new MvVideoError(
    'unsupported-codec',
    `MvVideoDecoder does not decode "${config.codec}". ` +
      'It takes HEVC and H.264, with a codec string such as "hvc1.1.6.L93.B0" or "avc1.64001f".',
  );
}
