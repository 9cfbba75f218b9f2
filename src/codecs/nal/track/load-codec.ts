import { loadCode } from '../../../base/errors.js';
import type { VideoCodecName } from '../../codec.js';
import { hevc } from '../../hevc/track/codec.js';
import type { NalCodec } from './nal-codec.js';

export async function loadNalCodec(name: VideoCodecName): Promise<NalCodec> {
  return name === 'hevc' ? hevc : (await loadCode(import('../../avc/track/codec.js'), 'H.264')).avc;
}
