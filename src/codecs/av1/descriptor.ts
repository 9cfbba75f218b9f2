import type { Codec } from '../codec.js';

export const av1: Codec = {
  name: 'av1',
  title: 'AV1',
  codecStrings: /^av01\b/,
};
