// Small drawings of how a block is cut up.

import { html, svg } from 'lit';
import type { SVGTemplateResult, TemplateResult } from 'lit';
import type { Block, Part } from '../../src/blocks/block-data.js';
import { lineStepOf } from '../../src/blocks/block-geometry.js';
import type { Square } from '../../src/blocks/explanation.js';
import type { Rect } from '../../src/picture/picture-format.js';
import { areaOf } from '../../src/inspector/explanation-marks.js';

export function treeDiagram(path: Square[]): TemplateResult {
  const quarters = path
    .slice(0, -1)
    .flatMap(({ x, y, size }) =>
      [0, 1, 2, 3].map((at) => ({ x: x + ((at & 1) * size) / 2, y: y + ((at >> 1) * size) / 2, size: size / 2 })),
    );
  return diagram(areaOf(path[0]), [
    ...quarters.map((quarter) => rect(areaOf(quarter), false)),
    rect(areaOf(path.at(-1)!), true),
  ]);
}

export function partsDiagram(block: Block, pinned: Part): TemplateResult {
  return diagram(
    block,
    block.parts.map((part) => rect(inOwnLines(part, block), part === pinned)),
  );
}

/** Those with coefficients are filled. */
export function transformsDiagram(block: Block): TemplateResult {
  return diagram(
    block,
    block.transforms.map((leaf) => rect(inOwnLines(areaOf(leaf), block), leaf.coded)),
  );
}

function diagram(area: Rect, shapes: SVGTemplateResult[]): TemplateResult {
  const { x, y, width, height } = area;
  return html`<svg class="diagram" viewBox="${x} ${y} ${width} ${height}" aria-hidden="true">
    ${rect(area, false)}${shapes}
  </svg>`;
}

function rect({ x, y, width, height }: Rect, isFilled: boolean): SVGTemplateResult {
  return svg`<rect class=${isFilled ? 'filled' : ''} x=${x} y=${y} width=${width} height=${height} />`;
}

/** A field macroblock is drawn without the other field's lines. */
function inOwnLines(area: Rect, block: Block): Rect {
  return { ...area, y: block.y + (area.y - block.y) / lineStepOf(block) };
}
