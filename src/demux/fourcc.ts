import type { VideoCodecName } from '../codecs/codec.js';

/** The size of a BITMAPINFOHEADER, which describes video in AVI and in tracks copied from it. A record may follow. */
export const BITMAP_HEADER_BYTES = 40;

export function codecOfFourCC(name: string): VideoCodecName | undefined {
  if (/^(?:[HXQVSL]264|AVC[13]|[DGS]AVC|SMV2|VSSH|UMSV|TSHD|INMC|AI\d\d)$/i.test(name)) return 'avc';
  return /^(?:HEVC|[HX]265|HVC1|HEV1)$/i.test(name) ? 'hevc' : undefined;
}
