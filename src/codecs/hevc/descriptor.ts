import { loadCode } from '../../base/errors.js';
import type { Codec } from '../codec.js';

export const hevc: Codec = {
  name: 'hevc',
  title: 'HEVC',
  codecStrings: /^(hvc1|hev1|dvh1|dvhe)\b/,

  decoder: async () => (await loadCode(import('./decoding/factory.js'), hevc.title)).decoderFactory,
};
