import { loadCode } from '../../errors.js';
import { hevc } from '../hevc/codec.js';
import type { NalCodec, NalCodecName } from './nal-codec.js';

export async function loadNalCodec(name: NalCodecName): Promise<NalCodec> {
  return name === 'hevc' ? hevc : (await loadCode(import('../avc/codec.js'), 'H.264')).avc;
}
