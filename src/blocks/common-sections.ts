// What can be said of a block in any codec, from its block data and its layout.

import { countText } from '../base/figures.js';
import type { Block, Part } from './block-data.js';
import { lineStepOf } from './block-geometry.js';
import type { Area } from './block-geometry.js';
import type { PictureLayout } from './block-tables.js';
import { counted, predictionText, sizeText } from './block-text.js';
import type { Explanation, Traffic } from './explanation.js';
import { aside, sum, text } from './sections.js';
import type { Diagram, Item, Section } from './sections.js';

const EIGHTHS = ['0', '⅛', '¼', '⅜', '½', '⅝', '¾', '⅞'];

/** A field macroblock is drawn without the other field's lines. */
function inOwnLines({ x, y, width, height }: Area, block: Block): Area {
  return { x, y: block.y + (y - block.y) / lineStepOf(block), width, height };
}

export function partsDiagram(
  { block, partIndex, partition }: Explanation,
  note = counted(block.parts.length, 'part'),
): Diagram {
  const shapes = block.parts.map((part, at) => ({ ...inOwnLines(part, block), isFilled: at === partIndex }));
  return { area: inOwnLines(block, block), shapes, name: 'Partition', value: partition, note };
}

/** Those with coefficients are filled. */
export function transformsDiagram(block: Block): Diagram {
  const sizes = block.transforms.toSorted((a, b) => b.width - a.width || b.height - a.height).map(sizeText);
  const tallies = [...new Set(sizes)].map((size) => `${sizes.filter((other) => other === size).length} of ${size}`);
  const codedCount = block.transforms.filter(({ coded }) => coded).length;
  return {
    area: inOwnLines(block, block),
    shapes: block.transforms.map((leaf) => ({ ...inOwnLines(leaf, block), isFilled: leaf.coded })),
    name: 'Transforms',
    value: tallies.join(', ') || 'None',
    note: codedCount > 0 ? `${codedCount} with residual` : 'no luma residual',
  };
}

/** A button for each part, if there are several. */
export function partPlaces({ block, partIndex }: Explanation): Item[] {
  const places = block.parts.map(({ x, y, width, height }, at) => ({
    label: `Part ${at}: ${sizeText({ width, height })}`,
    x: x + width / 2,
    y: y + (height / 2) * lineStepOf(block),
    isPinned: at === partIndex,
  }));
  return places.length > 1 ? [{ kind: 'places', places }] : [];
}

/** One section for an intra block, and none for any other. */
export function intraSections({ block, partIndex }: Explanation, layout: PictureLayout): Section[] {
  if (block.mode !== 'intra') return [];
  const part = block.parts[partIndex];
  const item =
    part.intraMode === undefined
      ? text('None: the block sends its samples as they are (PCM).')
      : text(
          'The part is predicted from the samples above and left of it, with ',
          { bold: predictionText(part, layout) },
          '.',
        );
  return [{ title: 'Intra prediction', items: [item] }];
}

export function trafficSection(
  { block, parts, partIndex }: Explanation,
  layout: PictureLayout,
  more: Item[] = [],
): Section {
  return {
    title: 'Memory traffic',
    items: [...trafficItems(parts[partIndex].traffic, block.parts[partIndex], layout), ...more],
  };
}

function trafficItems({ luma, chroma, fetches }: Traffic, part: Part, layout: PictureLayout): Item[] {
  if (fetches.length === 0) return [text('None: nothing is fetched from other pictures.')];
  const rows = fetches.map((fetch) => [
    layout.referenceNames?.[part[`l${fetch.list}`]?.refIndex ?? 0] ?? `L${fetch.list}`,
    part.tools?.includes('rounded') ? 'rounded' : (part[`l${fetch.list}`]?.mv.map(fractionText).join(', ') ?? ''),
    sizeText(fetch.luma),
    fetch.chroma ? `2 × ${sizeText(fetch.chroma)}` : '–',
  ]);
  const { lumaTaps, chromaTaps, chromaShift } = layout;
  const chromaFormat = chromaShift ? ['4:4:4', '4:2:2', '4:4:0', '4:2:0'][chromaShift.x + 2 * chromaShift.y] : '4:0:0';
  const chromaNeeds = chromaShift ? `, and the ${chromaTaps}-tap chroma filter ${chromaTaps - 1} more` : '';
  const caveats = [
    layout.narrowTaps && ` Along a side of 4 samples the filters have ${layout.narrowTaps} taps.`,
    layout.referenceScales && ' A reference of another size is read at its own scale.',
    part.motionMode && ' What overlapping or warping reads besides is not counted.',
  ];
  return [
    { kind: 'table', columns: [layout.referenceNames ? 'From' : 'List', 'Fraction', 'Luma', 'Chroma'], rows },
    sum([countText(luma), 'luma'], [`+ ${countText(chroma)}`, 'chroma'], [countText(luma + chroma), 'samples fetched']),
    aside(
      'muted',
      `The part is ${sizeText(part)} in ${chromaFormat}. Where a vector falls between samples, the ${lumaTaps}-tap luma ` +
        `filter needs ${lumaTaps - 1} more rows or columns${chromaNeeds}.${caveats.filter(Boolean).join('')}`,
    ),
  ];
}

/** How far a vector ends past a whole sample. */
function fractionText(quarters: number): string {
  const fraction = quarters / 4 - Math.floor(quarters / 4);
  return EIGHTHS[8 * fraction] ?? String(fraction);
}
