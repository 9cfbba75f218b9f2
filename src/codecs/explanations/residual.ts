// Reads what a trace has of one block in any codec: its bits by kind, its levels and its samples.

import type { Block } from '../../blocks/block-data.js';
import { lineStepOf } from '../../blocks/block-geometry.js';
import type { BlockTables } from '../../blocks/block-tables.js';
import type { BlockBits, BlockSamples, Coefficients } from '../../blocks/explanation.js';
import { BitsField, LevelsField, TraceField } from '../../core/common/trace-row.js';
import type { Trace } from '../../picture/explainer.js';
import { packedPlanes, planeRects } from '../../picture/picture-format.js';

const LEAST_SIDE = 4;

export function readBits(unit: Int16Array, { bits }: Block): BlockBits {
  const [mode, motion, filters] = [unit[BitsField.Mode], unit[BitsField.Motion], unit[BitsField.Filters]];
  const residual = (unit[BitsField.Residual] & 0xffff) | (unit[BitsField.Residual + 1] << 16);
  return { partition: bits - mode - motion - residual - filters, mode, motion, residual, filters };
}

/** `samples` gives the size of each plane of the block. */
export function readCoefficients(rows: Int16Array[], samples: BlockSamples[]): Coefficients[] {
  const found = new Map<string, Coefficients>();
  for (const row of rows) {
    const [left, top, shape] = row.subarray(LevelsField.Left);
    const [size, firstColumn, plane] = [(shape >> 4) & 127, 8 * ((shape >> 2) & 3), shape & 3];
    const key = `${plane},${left},${top},${size}`;
    let coefficients = found.get(key);
    if (!coefficients) {
      const [width, height] = size
        ? [size, shape >> 11 ? 1 << (shape >> 11) : size]
        : [samples[plane].width / 4, samples[plane].height / 4];
      coefficients = { plane, left, top, width, height, isDc: size === 0, levels: Array(width * height).fill(0) };
      found.set(key, coefficients);
    }
    for (let at = LevelsField.Entries; at < TraceField.Count; at += 2) {
      const entry = (row[at] & 0xffff) | (row[at + 1] << 16);
      if (entry) coefficients.levels[(entry & 31) * coefficients.width + firstColumn + ((entry >> 5) & 7)] = entry >> 8;
    }
  }
  return [...found.values()];
}

/** Blocks whose chroma would be smaller than the least side share one, which comes with the last of them. */
function hasChroma({ x, y, width, height }: Block, shift: { x: number; y: number }): boolean {
  return (
    ((x + width) >> shift.x) % LEAST_SIDE === 0 && (height > LEAST_SIDE || ((y + height) >> shift.y) % LEAST_SIDE === 0)
  );
}

export function readSamples(trace: Trace, block: Block, tables: BlockTables): BlockSamples[] {
  const { format } = trace;
  const { chromaShift } = tables.layout;
  const { codedWidth, upscaledWidth = codedWidth } = tables;
  const [predicted, unfiltered] = [trace.prediction, trace.unfiltered].map(({ buffer }) =>
    packedPlanes(format, buffer),
  );
  const shifts = [{ x: 0, y: 0 }, ...(chromaShift && hasChroma(block, chromaShift) ? [chromaShift, chromaShift] : [])];
  const [parity, lineStep] = [Number(block.field === 'bottom'), lineStepOf(block)];
  const rects = planeRects(format);
  return shifts.map((shift, plane) => {
    const visible = rects[plane];
    const [width, height] = [
      Math.max(LEAST_SIDE, block.width >> shift.x),
      Math.max(LEAST_SIDE, block.height >> shift.y),
    ];
    const left = ((block.x >> shift.x) & -LEAST_SIDE) - visible.x;
    const top = (((block.y - parity) >> shift.y) & -LEAST_SIDE) + parity - visible.y;
    const samples: BlockSamples = { width, height, prediction: [], residual: [], reconstruction: [] };
    for (let y = top; y < top + height * lineStep; y += lineStep) {
      for (let column = left; column < left + width; column++) {
        // With super-resolution the stages are stretched like the picture, by repeating samples.
        const x = Math.ceil((column * upscaledWidth) / codedWidth);
        const isKept = x >= 0 && y >= 0 && x < visible.width && y < visible.height;
        const [before, after] = [
          predicted[plane].data[y * visible.width + x],
          unfiltered[plane].data[y * visible.width + x],
        ];
        samples.prediction.push(isKept ? before : null);
        samples.residual.push(isKept ? after - before : null);
        samples.reconstruction.push(isKept ? after : null);
      }
    }
    return samples;
  });
}
