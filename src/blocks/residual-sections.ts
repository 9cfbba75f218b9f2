// The way from a block's prediction to its reconstruction, and what its bits went on, in any codec.

import { countText } from '../base/figures.js';
import { lineStepOf } from './block-geometry.js';
import type { Area } from './block-geometry.js';
import { counted, sizeText } from './block-text.js';
import type { BlockSamples, Coefficients, Explanation } from './explanation.js';
import { aside, NUMBERED_COLUMNS, text } from './sections.js';
import type { Grid, Item, Section } from './sections.js';

const PLANE_NAMES = ['Luma', 'Cb', 'Cr'];
/** Samples that hardly differ are not stretched from black to white. */
const LEAST_CONTRAST = 32;

/** `first` is what the codec has to say. */
export function residualSections(explanation: Explanation, first: Item[] = []): Section[] {
  const { samples, coefficients = [] } = explanation;
  const items = samples?.flatMap((ofPlane, plane) => {
    const own = coefficients.filter((some) => some.plane === plane);
    return plane === 0 ? lumaItems(explanation, ofPlane, own) : chromaItems(explanation, plane, ofPlane, own);
  });
  const notes = ['Prediction + residual = reconstruction, before the loop filters.'];
  if (coefficients.some(({ isDc }) => isDc)) {
    notes.push('DC levels have a transform of their own, and are drawn in the top-left corners of the 4×4 blocks.');
  }
  return [
    ...(items
      ? [{ title: 'Residual and coefficients', items: [...first, ...items, aside('muted', notes.join(' '))] }]
      : []),
    bitsSection(explanation),
  ];
}

function bitsSection({ block, bitsByKind }: Explanation): Section {
  const shares = Object.entries(bitsByKind).map(([name, value]) => ({ name, value }));
  const total = text(
    'The block takes ',
    { bold: `${countText(block.bits)} ${block.bits === 1 ? 'bit' : 'bits'}` },
    '.',
  );
  return { title: 'Bits by kind', items: [total, { kind: 'shares', shares }] };
}

function lumaItems({ x, y, block }: Explanation, samples: BlockSamples, coefficients: Coefficients[]): Item[] {
  const ownLine = (line: number): number => (line - block.y) / lineStepOf(block);
  const leaves = block.transforms.map((leaf) => ({ ...leaf, x: leaf.x - block.x, y: ownLine(leaf.y) }));
  const leaf = leaves.find((area) => holds(area, x - block.x, ownLine(y)));
  const own = coefficients.find(({ left, top }) => left === leaf?.x && top === leaf.y);
  return [
    stagesItem('Luma, whole block', samples, coefficients),
    ...(leaf && leaves.length > 1 ? [stagesItem('Luma, transform block at the pin', samples, coefficients, leaf)] : []),
    ...(own && own.width > NUMBERED_COLUMNS ? [cornerItem(own)] : []),
  ];
}

/** A large transform block has no room for numbers, but most of its levels lie in one corner. */
function cornerItem({ width, height, levels }: Coefficients): Item {
  const corner = { x: 0, y: 0, width: NUMBERED_COLUMNS, height: Math.min(height, NUMBERED_COLUMNS) };
  const values = within(corner, levels, width);
  const note = `${values.filter(Boolean).length} of ${counted(levels.filter(Boolean).length, 'level')}`;
  const grids = [{ name: 'Coefficients', values, note }];
  return { kind: 'grids', title: `Its lowest frequencies: ${sizeText(corner)}`, columns: corner.width, grids };
}

function chromaItems(
  { x, y, block }: Explanation,
  plane: number,
  samples: BlockSamples,
  coefficients: Coefficients[],
): Item[] {
  const name = PLANE_NAMES[plane];
  if (coefficients.some(({ isDc }) => isDc)) return [stagesItem(`${name}, whole block`, samples, coefficients)];
  const column = ((x - block.x) * samples.width) / block.width;
  const row = ((y - block.y) * samples.height) / (block.height * lineStepOf(block));
  const leaf = coefficients
    .map(({ left, top, width, height }) => ({ x: left, y: top, width, height }))
    .find((area) => holds(area, column, row));
  if (!leaf) return [text(`${name} has no coefficients${coefficients.length > 0 ? ' at the pin' : ''}.`)];
  return [stagesItem(`${name}, transform block at the pin`, samples, coefficients, leaf)];
}

function holds({ x, y, width, height }: Area, column: number, row: number): boolean {
  return column >= x && column < x + width && row >= y && row < y + height;
}

function within(area: Area, values: Grid['values'], columns: number): Grid['values'] {
  return values.filter((_, at) => holds(area, at % columns, Math.floor(at / columns)));
}

function stagesItem(
  title: string,
  samples: BlockSamples,
  coefficients: Coefficients[],
  area: Area = { x: 0, y: 0, width: samples.width, height: samples.height },
): Item {
  const cut = (values: Grid['values']): Grid['values'] => within(area, values, samples.width);
  const [prediction, reconstruction] = [cut(samples.prediction), cut(samples.reconstruction)];
  const levels = cut(levelsInPlace(samples, coefficients));
  const [low, high] = rangeOf([...prediction, ...reconstruction]) ?? [0, 0];
  const margin = Math.max(LEAST_CONTRAST - (high - low), 0) / 2;
  const greys: Grid['greys'] = [low - margin, high + margin];
  const grids: Grid[] = [
    { ...gridOf('Prediction', prediction), greys },
    gridOf('Residual', cut(samples.residual)),
    { name: 'Coefficients', values: levels, note: counted(levels.filter(Boolean).length, 'level') },
    { ...gridOf('Reconstruction', reconstruction), greys },
  ];
  return { kind: 'grids', title: `${title}: ${sizeText(area)}`, columns: area.width, grids };
}

/** The levels of all transform blocks of a plane, each where its block lies. */
function levelsInPlace(plane: BlockSamples, coefficients: Coefficients[]): number[] {
  const placed: number[] = Array(plane.width * plane.height).fill(0);
  for (const { left, top, width, isDc, levels } of coefficients) {
    const step = isDc ? plane.width / width : 1;
    for (const [at, level] of levels.entries()) {
      if (level) placed[(top + step * Math.floor(at / width)) * plane.width + left + step * (at % width)] = level;
    }
  }
  return placed;
}

function gridOf(name: string, values: Grid['values']): Grid {
  const range = rangeOf(values);
  return { name, values, note: range ? [...new Set(range)].join(' to ').replaceAll('-', '−') : 'cropped away' };
}

function rangeOf(values: Grid['values']): [low: number, high: number] | undefined {
  const known = values.filter((value) => value !== null);
  return known.length > 0 ? [Math.min(...known), Math.max(...known)] : undefined;
}
