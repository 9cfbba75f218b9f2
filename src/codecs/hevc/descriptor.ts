import { loadCode } from '../../base/errors.js';
import { isDecodedProfile, parseCodecString } from './codec-string.js';
import { areItsUnits, isFirstUnit, isTelltaleUnit } from './sniffing.js';
import type { Codec } from '../codec.js';
import { checkFraming } from '../nal/check-framing.js';

export const hevc: Codec = {
  name: 'hevc',
  title: 'HEVC',
  codecStrings: /^(hvc1|hev1|dvh1|dvhe)\b/,
  exampleString: 'hvc1.1.6.L93.B0',
  nicknames: /^hevc/,

  mp4: { sampleEntries: /^(hvc[12]|hev[12]|dvh[1e])$/, recordBox: 'hvcC', isToldByRecord: true },
  matroskaIds: /^V_MPEGH\/ISO\/HEVC$/,
  fourCCs: /^(HEVC|[HX]265|HVC1|HEV1)$/i,
  flv: { fourCCs: ['hvc1', 'hev1'], classicId: 12, hasDelay: true },
  nal: {
    mediaTypes: ['video/h265', 'video/hevc'],
    streamType: 0x24,
    registrations: ['HEVC', 'DOVI'],
    isFirstUnit,
    isTelltaleUnit,
    areItsUnits,
    load: async () => (await loadCode(import('./track/codec.js'), hevc.title)).hevc,
  },

  judge(codecString) {
    // Of Dolby Vision the base layer plays, and the string does not describe that.
    if (codecString.startsWith('dv')) return 'unknown';
    const profile = parseCodecString(codecString);
    if (profile) return isDecodedProfile(profile) ? 'decoded' : 'refused';
    return /^\w+$/.test(codecString) ? 'decoded' : 'malformed';
  },

  track: async () => (await loadCode(import('./track/codec.js'), hevc.title)).trackReader,
  decoder: async () => (await loadCode(import('./decoding/factory.js'), hevc.title)).decoderFactory,
  explainer: async () => (await loadCode(import('./explanations/explainer.js'), 'explanations')).explainer,
  checkFirstChunk: checkFraming,
  headers: async () => (await loadCode(import('./analysis/header-stream.js'), hevc.title)).openHeaderStream,
  conformance: async () => (await loadCode(import('./analysis/conformance.js'), hevc.title)).openConformanceReader,
  syntax: async () => (await loadCode(import('./analysis/syntax-reader.js'), hevc.title)).openSyntaxReader,
};
