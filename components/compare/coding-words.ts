// How two streams coded one area, in words.

import { countText, numberText } from '../../src/base/figures.js';
import { listed } from '../../src/base/wording.js';
import { vectorText } from '../../src/blocks/block-text.js';
import type { AreaCoding } from '../../src/quality/types.js';

/** One stream in the area. */
export interface AreaFacts {
  name: string;
  /** Against the reference. `null` if they are equal there; absent if it was not measured. */
  psnr?: number | null | undefined;
  coding?: AreaCoding | undefined;
}

/** In decibels: a smaller difference is called none. */
const LEAST_DECIBELS = 0.05;

export function psnrText(psnr: number | null): string {
  return psnr === null ? 'lossless' : `${psnr.toFixed(2)} dB`;
}

export function qpText({ qp }: AreaCoding): string {
  return numberText(Number(qp.toFixed(1)));
}

export function bitsText({ bits }: AreaCoding): string {
  return countText(Number(bits.toFixed(bits < 10 ? 1 : 0)));
}

export function modeText({ mode, blockSize }: AreaCoding): string {
  return `${blockSize.join('×')} ${mode === 'skip' ? 'skipped' : mode}`;
}

export function vectorsText({ vectors }: AreaCoding): string {
  const texts = vectors.map(({ mv, refFrame = -1 }) =>
    refFrame < 0 ? vectorText(mv) : `${vectorText(mv)} from picture ${refFrame}`,
  );
  return listed(texts, 'and') || 'none';
}

/** What the second stream does otherwise than the first. */
export function differenceText(first: AreaFacts, second: AreaFacts): string {
  return [qualitySentence(first, second), codingSentences(first, second)].filter(Boolean).join(' ');
}

function qualitySentence(first: AreaFacts, { name, psnr }: AreaFacts): string {
  if (psnr === undefined) return '';
  if (first.psnr === undefined)
    return psnr === null
      ? `Here ${name} equals ${first.name}.`
      : `Here ${name} has ${psnrText(psnr)} against ${first.name}.`;
  const gain = psnr === first.psnr ? 0 : (psnr ?? Infinity) - (first.psnr ?? Infinity);
  if (Math.abs(gain) < LEAST_DECIBELS) return `Here ${name} is as good as ${first.name}.`;
  const amount = Number.isFinite(gain) ? `${Math.abs(gain).toFixed(1)} dB ` : '';
  return `Here ${name} is ${amount}${gain < 0 ? 'worse' : 'better'} than ${first.name}.`;
}

function codingSentences({ name: other, coding: theirs }: AreaFacts, { name, coding: own }: AreaFacts): string {
  if (!own || !theirs) return '';
  const differs = (text: (coding: AreaCoding) => string): boolean => text(own) !== text(theirs);
  const against = (text: (coding: AreaCoding) => string): string => `${text(own)} against ${text(theirs)}`;
  // A skipped block has a QP, but quantizes nothing.
  const isQuantized = own.mode !== 'skip' && theirs.mode !== 'skip';
  const qp = `${own.qpName ?? 'QP'} ${against(qpText)}`;
  const isSameScale = own.qpName === theirs.qpName;
  const clauses = [
    isSameScale &&
      differs(qpText) &&
      (isQuantized ? `quantizes more ${own.qp > theirs.qp ? 'coarsely' : 'finely'} (${qp})` : `has ${qp}`),
    differs(bitsText) && `spends ${own.bits > theirs.bits ? 'more' : 'fewer'} bits (${against(bitsText)})`,
    own.vectors.length > 0 && theirs.vectors.length > 0 && differs(vectorsText) && 'has other vectors',
    differs(modeText) && `codes the area as ${modeText(own)} where ${other} has ${modeText(theirs)}`,
  ].filter((clause) => clause !== false);
  const same = `${isSameScale ? `${own.qpName ?? 'QP'}, bits` : 'Bits'}, mode and vectors are the same.`;
  const said = clauses.length > 0 ? `${name} ${listed(clauses, 'and')}.` : same;
  const inherited = 'A skipped block only copies, so its error comes from its references, whatever its QP.';
  return own.mode === 'skip' ? `${said} ${inherited}` : said;
}
