import type { OwnCodecName } from '../../codec/codec-names.js';
import { loadCode } from '../../errors.js';
import { hevc } from '../hevc/codec.js';
import type { NalCodec } from './nal-codec.js';

export async function loadNalCodec(name: OwnCodecName): Promise<NalCodec> {
  return name === 'hevc' ? hevc : (await loadCode(import('../avc/codec.js'), 'H.264')).avc;
}
