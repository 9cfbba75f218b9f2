// A block's facts in words.

import type { Block, Motion, Part } from '../../src/blocks/block-data.js';
import type { Size, Vector } from '../../src/blocks/explanation.js';
import { countText } from './figures.js';

const INTRA_NAMES: Record<number, string> = { 0: 'planar', 1: 'DC', 10: 'horizontal', 26: 'vertical' };

/** With a true minus sign. */
export function numberText(value: number): string {
  return String(value).replace('-', '−');
}

/** As a further term of a sum. */
export function termText(value: number): string {
  return `${value < 0 ? '−' : '+'} ${Math.abs(value)}`;
}

export function vectorText([x, y]: Vector): string {
  return `(${numberText(x)}, ${numberText(y)})`;
}

export function sizeText({ width, height }: Size): string {
  return `${width}×${height}`;
}

export function counted(count: number, noun: string): string {
  return `${countText(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function blockTitle(block: Block): string {
  return `${sizeText(block)} ${block.mode === 'skip' ? 'skipped' : block.mode} block at ${block.x}, ${block.y}`;
}

export function blockFigures({ qp, bits, slice }: Block): string {
  return `QP ${numberText(qp)} · ${counted(bits, 'bit')} · slice ${slice}`;
}

export function motionText(list: 0 | 1, { mv, refPoc }: Motion): string {
  return `L${list} ${vectorText(mv)} → POC ${numberText(refPoc)}`;
}

export function motionsOf<Kind extends Motion>({ l0, l1 }: { l0?: Kind; l1?: Kind }): [0 | 1, Kind][] {
  return [l0, l1].flatMap((motion, list) => (motion ? [[list as 0 | 1, motion]] : []));
}

export function predictionText({ intraMode, merge, l0, l1, tools }: Part): string {
  if (tools?.includes('direct')) return 'direct';
  if (intraMode !== undefined) return `intra mode ${intraMode}, ${INTRA_NAMES[intraMode] ?? 'angular'}`;
  if (merge !== undefined) return `merge entry ${merge}`;
  return l0 || l1 ? 'coded motion' : 'raw samples (PCM)';
}

export function samplesText(samples: number[]): string {
  return samples.map((value, plane) => `${'YUV'[plane]} ${numberText(value)}`).join(' ');
}
