import { loadCode } from '../../base/errors.js';
import type { Codec } from '../codec.js';

export const avc: Codec = {
  name: 'avc',
  title: 'H.264',
  codecStrings: /^avc[13]\b/,

  decoder: async () => (await loadCode(import('./decoding/factory.js'), avc.title)).decoderFactory,
};
