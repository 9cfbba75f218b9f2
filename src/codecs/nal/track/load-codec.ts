import type { VideoCodecName } from '../../codec.js';
import { codecNamed } from '../../registry.js';
import type { NalCodec } from './nal-codec.js';

export function loadNalCodec(name: VideoCodecName): Promise<NalCodec> {
  const { nal, title } = codecNamed(name);
  if (!nal) throw new TypeError(`${title} is not made of NAL units.`);
  return nal.load();
}
