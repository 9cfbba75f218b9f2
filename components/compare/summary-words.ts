// A whole comparison, in words.

import { countText } from '../../src/base/figures.js';
import { psnrText } from './coding-words.js';
import { nameInSentence } from './compared.js';
import type { Compared, ComparedSide } from './compared.js';

/** Of the whole video. */
export function figuresOf({ summary: { width, height, bitRate }, quality }: ComparedSide): string {
  const rate =
    bitRate === undefined ? [] : [`${countText(Number((bitRate / 1000).toFixed(bitRate < 1e5 ? 1 : 0)))} kbit/s`];
  const measures = quality ? [psnrText(quality.psnr.y), `SSIM ${quality.ssim.y.toFixed(4)}`] : [];
  return [`${width}×${height}`, ...rate, ...measures].join(' · ');
}

export function verdictOf({ sides: [first, second] }: Compared): string {
  const [name, other] = [second.role, first.role].map(nameInSentence);
  const psnr = second.quality?.psnr ?? { y: null };
  const rate = rateClause(first, second);
  if (!first.quality) {
    if (Object.values(psnr).every((each) => each === null)) return `${name} has the same pictures as ${other}${rate}.`;
    if (psnr.y === null) return `${name} differs from ${other} in chroma alone${rate}.`;
    return `${name} has a luma PSNR of ${psnrText(psnr.y)} against ${other}${rate}.`;
  }
  const gain = psnr.y === first.quality.psnr.y ? 0 : (psnr.y ?? Infinity) - (first.quality.psnr.y ?? Infinity);
  if (Math.abs(gain) < 0.005) return `${name} is as good as ${other} in luma PSNR${rate}.`;
  const amount = Number.isFinite(gain) ? `${Math.abs(gain).toFixed(2)} dB ` : '';
  return `${name} is ${amount}${gain < 0 ? 'worse' : 'better'} than ${other} in luma PSNR${rate}.`;
}

function rateClause({ summary: first }: ComparedSide, { summary: second }: ComparedSide): string {
  if (!first.bitRate || !second.bitRate) return '';
  const percent = Number((100 * (second.bitRate / first.bitRate - 1)).toFixed(1));
  return percent === 0
    ? ', at the same rate'
    : `, with ${countText(Math.abs(percent))}% ${percent < 0 ? 'fewer' : 'more'} bits`;
}
