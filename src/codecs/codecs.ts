import { loadCode, MvVideoError } from '../base/errors.js';
import { nalUnitsOf } from './nal/nal-framing.js';
import { checkPictureSize } from '../picture/picture-limits.js';
import { ownCodecOf } from './codec-names.js';
import { AccessUnitParser } from './hevc/decoding/access-units.js';
import { HevcDecoder } from './hevc/decoding/hevc-decoder.js';
import { parseHvcc } from './hevc/syntax/hvcc.js';
import { EXTENSION_PROFILE_IDC } from './hevc/syntax/extension.js';
import { checkProfile, parseCodecString } from './hevc/syntax/profile.js';
import { ignoreDamage } from '../engine/stream-decoder.js';
import type { Codec, OwnedConfig } from '../engine/stream-decoder.js';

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

/** Spares loading the ordinary core first. A stream that is configured as standard changes over at its SPS. */
const experimentalHevc: Codec = { ...hevc, core: 'hevc-extension' };

function hevcFor({ codec }: OwnedConfig): Codec {
  return parseCodecString(codec)?.general_profile_idc === EXTENSION_PROFILE_IDC ? experimentalHevc : hevc;
}

/** Nothing if the codec is none of ours. Whether it takes the configuration is not checked. */
export async function loadCodec(config: OwnedConfig): Promise<Codec | undefined> {
  const name = ownCodecOf(config.codec);
  return name === 'avc' ? (await loadCode(import('./avc/decoding/codec.js'), 'H.264')).avc : name && hevcFor(config);
}

/** Throws `unsupported-codec`, `unsupported-profile`, `limit-exceeded`, or `damaged-stream` for the description. */
export async function codecFor(config: OwnedConfig): Promise<Codec> {
  const codec = await loadCodec(config);
  if (codec) checkPictureSize(config.codedWidth ?? 0, config.codedHeight ?? 0);
  if (codec?.checkSupport(config)) return codec;
  throw new MvVideoError(
    'unsupported-codec',
    `MvVideoDecoder does not decode "${config.codec}". ` +
      'It takes HEVC and H.264, with a codec string such as "hvc1.1.6.L93.B0" or "avc1.64001f".',
  );
}
