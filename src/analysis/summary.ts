// A whole stream in a few figures.

import type { EncoderMetadata, HdrMetadata, HrdBuffer } from '../codecs/conformance.js';
import { gopsOf, peakOf } from './check/survey.js';
import type { Survey } from './check/survey.js';

export interface StreamSummary {
  /** The most bits in one second of decoding, and the picture with which that second starts. */
  peakBitRate: number;
  peakPicture: number;
  /** Their lengths are pictures, in display order. */
  gops: { count: number; shortest: number; longest: number; mean: number };
  /** By picture type. */
  types: Record<string, { pictures: number; bits: number }>;
  /** Those of the first sequence. `initialDelay` is how long the first picture waits, in seconds. */
  hrd: (HrdBuffer & { initialDelay: number | null })[];
  hdr: HdrMetadata | null;
  encoder: EncoderMetadata | null;
}

export function summarize(survey: Survey, shown: { type?: string; bytes: number }[]): StreamSummary {
  const pictures = survey.pictures();
  const peak = peakOf(pictures, ({ bytes }) => 8 * bytes);
  const lengths = gopsOf(pictures)
    .map(({ length }) => length)
    .toSorted((a, b) => a - b);
  const types: StreamSummary['types'] = {};
  for (const { type, bytes } of shown) {
    if (!type) continue;
    const share = (types[type] ??= { pictures: 0, bits: 0 });
    share.pictures++;
    share.bits += 8 * bytes;
  }
  const first = pictures.find(({ units }) => units.length > 0)?.units[0];
  const { hdr = null, encoder = null } = survey.metadata;
  return {
    peakBitRate: Math.round(peak.rate),
    peakPicture: peak.index,
    gops: {
      count: lengths.length,
      shortest: lengths[0],
      longest: lengths[lengths.length - 1],
      mean: Number((shown.length / lengths.length).toFixed(2)),
    },
    types,
    hrd:
      first?.sequence.buffers.map((buffer, at) => ({
        ...buffer,
        initialDelay: first.removal?.period?.at(at)?.delay ?? null,
      })) ?? [],
    hdr,
    encoder,
  };
}
