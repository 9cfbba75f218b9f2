import type { Codec } from '../codec.js';
import { loadCode } from '../../base/errors.js';

export const vp8: Codec = {
  name: 'vp8',
  title: 'VP8',
  codecStrings: /^vp0?8\b/,
  exampleString: 'vp8',

  mp4: { sampleEntries: /^vp08$/, recordBox: 'vpcC' },
  matroskaIds: /^V_VP8/,
  fourCCs: /^VP80$/i,
  flv: { fourCCs: ['vp08'] },

  track: async () => (await loadCode(import('./track/reader.js'), vp8.title)).trackReader,
};
