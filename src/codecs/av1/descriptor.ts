import type { Codec } from '../codec.js';
import { loadCode } from '../../base/errors.js';
import { profileOf } from './codec-string.js';

export const av1: Codec = {
  name: 'av1',
  title: 'AV1',
  codecStrings: /^av01\b/,
  exampleString: 'av01.0.04M.08',
  nicknames: /^av1/,

  mp4: { sampleEntries: /^(av01|dav1)$/, recordBox: 'av1C' },
  matroskaIds: /^V_AV1/,
  fourCCs: /^AV01$/i,
  flv: { fourCCs: ['av01'], classicId: 13 },
  rawStream: async (head) => (await loadCode(import('./track/raw-stream.js'), av1.title)).rawStreamOf(head),

  prefersBrowser: true,
  judge(codecString) {
    const profile = profileOf(codecString);
    if (profile === undefined) return codecString === 'av01' ? 'decoded' : 'malformed';
    return profile <= 2 ? 'decoded' : 'refused';
  },
  showsFramesLater: true,

  track: async () => (await loadCode(import('./track/reader.js'), av1.title)).trackReader,
  decoder: async () => (await loadCode(import('./decoding/factory.js'), av1.title)).decoderFactory,
  explainer: async () => (await loadCode(import('../superblock/explanations/explainer.js'), 'explanations')).explainer,
  headers: async () => (await loadCode(import('./analysis/header-stream.js'), av1.title)).openHeaderStream,
  conformance: async () => (await loadCode(import('./analysis/conformance.js'), av1.title)).openConformanceReader,
  syntax: async () => (await loadCode(import('./analysis/syntax-reader.js'), av1.title)).openSyntaxReader,
};
