import type { Codec } from '../codec.js';

export const vp9: Codec = {
  name: 'vp9',
  title: 'VP9',
  codecStrings: /^vp0?9\b/,
};
