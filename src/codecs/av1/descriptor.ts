import type { Codec } from '../codec.js';
import { loadCode } from '../../base/errors.js';

export const av1: Codec = {
  name: 'av1',
  title: 'AV1',
  codecStrings: /^av01\b/,
  exampleString: 'av01.0.04M.08',
  nicknames: /^av1/,

  mp4: { sampleEntries: /^(av01|dav1)$/, recordBox: 'av1C' },
  matroskaIds: /^V_AV1/,
  flv: { fourCCs: ['av01'], classicId: 13 },

  track: async () => (await loadCode(import('./track/reader.js'), av1.title)).trackReader,
};
