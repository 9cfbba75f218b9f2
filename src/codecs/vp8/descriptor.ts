import type { Codec } from '../codec.js';

export const vp8: Codec = {
  name: 'vp8',
  title: 'VP8',
  codecStrings: /^vp0?8\b/,
};
