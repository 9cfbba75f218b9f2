import type { OwnCodecName } from '../../codec-names.js';
import { loadCode } from '../../../base/errors.js';
import { hevc } from '../../hevc/track/codec.js';
import type { NalCodec } from './nal-codec.js';

export async function loadNalCodec(name: OwnCodecName): Promise<NalCodec> {
  return name === 'hevc' ? hevc : (await loadCode(import('../../avc/track/codec.js'), 'H.264')).avc;
}
