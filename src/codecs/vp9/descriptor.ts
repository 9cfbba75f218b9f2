import type { Codec } from '../codec.js';
import { loadCode } from '../../base/errors.js';
import { HIGHEST_PROFILE, profileOf } from './codec-string.js';

export const vp9: Codec = {
  name: 'vp9',
  title: 'VP9',
  codecStrings: /^vp0?9\b/,
  exampleString: 'vp09.00.10.08',
  prefersBrowser: true,

  mp4: { sampleEntries: /^vp09$/, recordBox: 'vpcC' },
  matroskaIds: /^V_VP9/,
  fourCCs: /^VP90$/i,
  flv: { fourCCs: ['vp09'] },

  judge(codecString) {
    const profile = profileOf(codecString);
    if (profile === undefined) return 'malformed';
    return profile <= HIGHEST_PROFILE ? 'decoded' : 'refused';
  },
  showsFramesLater: true,

  track: async () => (await loadCode(import('./track/reader.js'), vp9.title)).trackReader,
  decoder: async () => (await loadCode(import('./decoding/factory.js'), vp9.title)).decoderFactory,
  explainer: async () => (await loadCode(import('../superblock/explanations/explainer.js'), 'explanations')).explainer,
  headers: async () => (await loadCode(import('./analysis/header-stream.js'), vp9.title)).openHeaderStream,
  conformance: async () => (await loadCode(import('./analysis/conformance.js'), vp9.title)).openConformanceReader,
  syntax: async () => (await loadCode(import('./analysis/syntax-reader.js'), vp9.title)).openSyntaxReader,
};
