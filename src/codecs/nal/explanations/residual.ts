// Reads what a trace has of one block in any codec: its bits by kind, its levels and its samples.

import type { Block } from '../../../blocks/block-data.js';
import { lineStepOf } from '../../../blocks/block-geometry.js';
import type { PictureLayout } from '../../../blocks/block-tables.js';
import type { BlockBits, BlockSamples, Coefficients } from '../../../blocks/explanation.js';
import { BitsField, LevelsField, TraceField } from '../../../core/common/trace-row.js';
import type { Trace } from '../../../picture/explainer.js';
import { packedPlanes, planeRects } from '../../../picture/picture-format.js';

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
    const [size, firstColumn, plane] = [shape >> 4, 8 * ((shape >> 2) & 3), shape & 3];
    const key = `${plane},${left},${top},${size}`;
    let coefficients = found.get(key);
    if (!coefficients) {
      const [width, height] = [size || samples[plane].width / 4, size || samples[plane].height / 4];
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

export function readSamples(trace: Trace, block: Block, { chromaShift }: PictureLayout): BlockSamples[] {
  const { format } = trace;
  const [predicted, unfiltered] = [trace.prediction, trace.unfiltered].map(({ buffer }) =>
    packedPlanes(format, buffer),
  );
  const shifts = [{ x: 0, y: 0 }, ...(chromaShift ? [chromaShift, chromaShift] : [])];
  const [parity, lineStep] = [Number(block.field === 'bottom'), lineStepOf(block)];
  const rects = planeRects(format);
  return shifts.map((shift, plane) => {
    const visible = rects[plane];
    const [width, height] = [block.width >> shift.x, block.height >> shift.y];
    const [left, top] = [(block.x >> shift.x) - visible.x, ((block.y - parity) >> shift.y) + parity - visible.y];
    const samples: BlockSamples = { width, height, prediction: [], residual: [], reconstruction: [] };
    for (let y = top; y < top + height * lineStep; y += lineStep) {
      for (let x = left; x < left + width; x++) {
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
