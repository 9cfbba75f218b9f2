// A block's facts in words.

import type { Block, Motion, Part } from './block-data.js';
import type { PictureLayout } from './block-tables.js';
import type { Size, Vector } from './explanation.js';
import { intraModeIndex, unitsOf } from './units.js';
import { countText, numberText } from '../base/figures.js';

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
  return `${sizeText(block)} ${block.mode === 'skip' ? 'skipped' : block.mode} block at ${block.x}, ${block.y}${block.field ? `, ${block.field} field` : ''}`;
}

export function blockFigures({ qp, bits, slice }: Block, layout?: PictureLayout | null): string {
  const { qpName, sliceName } = unitsOf(layout ?? {});
  return `${qpName} ${numberText(qp)} · ${counted(bits, 'bit')} · ${sliceName} ${slice}`;
}

export function motionText(list: 0 | 1, { mv, refPoc, refIndex }: Motion, layout?: PictureLayout | null): string {
  return `${layout?.referenceNames?.[refIndex] ?? `L${list}`} ${vectorText(mv)} → POC ${numberText(refPoc)}`;
}

export function motionsOf<Kind extends Motion>({ l0, l1 }: { l0?: Kind; l1?: Kind }): [0 | 1, Kind][] {
  return [l0, l1].flatMap((motion, list) => (motion ? [[list as 0 | 1, motion]] : []));
}

export function predictionText(part: Part, layout: PictureLayout, isSkipped = false): string {
  const { intraMode, merge, direct, l0, l1, tools, width, interMode, compound, motionMode, angleDelta } = part;
  if (interMode) return [interMode, compound, motionMode].filter(Boolean).join(', ');
  if (part.intraTool) return part.intraTool === 'filter' ? 'filter intra' : 'block copy';
  if (part.palette?.[0]) return `palette of ${part.palette[0]} colours`;
  if (tools?.includes('direct')) return 'direct';
  if (intraMode !== undefined) {
    const mode = layout.intraModes?.[intraModeIndex(intraMode, width, layout)];
    const turn = angleDelta ? ` ${termText(angleDelta * (layout.angleStep ?? 0))}°` : '';
    return `intra mode ${intraMode}${mode ? `, ${mode.name}` : ''}${turn}`;
  }
  if (direct) return `${direct} direct`;
  if (merge !== undefined) return `merge entry ${merge}`;
  if (isSkipped) return 'predicted motion';
  return l0 || l1 ? 'coded motion' : 'raw samples (PCM)';
}

export function samplesText(samples: number[]): string {
  return samples.map((value, plane) => `${'YUV'[plane]} ${numberText(value)}`).join(' ');
}
