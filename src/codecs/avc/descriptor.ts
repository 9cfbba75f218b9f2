import { loadCode } from '../../base/errors.js';
import { cropFrame } from './container-crop.js';
import { isWithdrawnProfile, parseCodecString } from './codec-string.js';
import { areItsUnits, isFirstUnit, isTelltaleUnit } from './sniffing.js';
import type { Codec } from '../codec.js';
import { checkFraming } from '../nal/check-framing.js';

export const avc: Codec = {
  name: 'avc',
  title: 'H.264',
  codecStrings: /^avc[13]\b/,
  exampleString: 'avc1.64001f',
  nicknames: /^(avc|h264)/,

  mp4: { sampleEntries: /^(avc[1-4]|dva[1v])$/, recordBox: 'avcC', isToldByRecord: true },
  matroskaIds: /^V_MPEG4\/ISO\/AVC$/,
  fourCCs: /^([HXQVSL]264|AVC[13]|[DGS]AVC|SMV2|VSSH|UMSV|TSHD|INMC|AI\d\d)$/i,
  flv: { fourCCs: ['avc1'], classicId: 7, hasDelay: true },
  nal: {
    mediaTypes: ['video/h264'],
    streamType: 0x1b,
    isFirstUnit,
    isTelltaleUnit,
    areItsUnits,
    load: async () => (await loadCode(import('./track/codec.js'), avc.title)).avc,
  },

  judge(codecString) {
    const profile = parseCodecString(codecString);
    if (profile) return isWithdrawnProfile(profile) ? 'refused' : 'decoded';
    return /^\w+$/.test(codecString) ? 'decoded' : 'malformed';
  },
  cropFrame,
  warnsOfEveryFault: true,

  track: async () => (await loadCode(import('./track/codec.js'), avc.title)).trackReader,
  decoder: async () => (await loadCode(import('./decoding/factory.js'), avc.title)).decoderFactory,
  explainer: async () => (await loadCode(import('./explanations/explainer.js'), 'explanations')).explainer,
  checkFirstChunk: checkFraming,
  headers: async () => (await loadCode(import('./analysis/header-stream.js'), avc.title)).openHeaderStream,
  conformance: async () => (await loadCode(import('./analysis/conformance.js'), avc.title)).openConformanceReader,
  syntax: async () => (await loadCode(import('./analysis/syntax-reader.js'), avc.title)).openSyntaxReader,
};
