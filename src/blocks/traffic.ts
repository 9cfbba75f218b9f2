import type { Part } from './block-data.js';
import type { PictureLayout } from './block-tables.js';
import type { Size, Traffic, Vector } from './explanation.js';
import { toolTrafficOf } from './tool-traffic.js';

/** A direction in which the vector is fractional needs `taps - 1` more samples. */
function fetchedSize({ width, height }: Size, [mvX, mvY]: Vector, shift: { x: number; y: number }, taps: number): Size {
  return {
    width: (width >> shift.x) + (mvX % (4 << shift.x) === 0 ? 0 : taps - 1),
    height: (height >> shift.y) + (mvY % (4 << shift.y) === 0 ? 0 : taps - 1),
  };
}

export function trafficOf(part: Part, { chromaShift, lumaTaps, chromaTaps }: PictureLayout): Traffic {
  const traffic: Traffic = { luma: 0, chroma: 0, fetches: [] };
  for (const list of [0, 1] as const) {
    const motion = list === 0 ? part.l0 : part.l1;
    if (!motion) continue;
    const luma = fetchedSize(part, motion.mv, { x: 0, y: 0 }, lumaTaps);
    const hasChroma = chromaShift && !(list === 1 && part.tools?.includes('chroma-uni'));
    const chroma = hasChroma ? fetchedSize(part, motion.mv, chromaShift, chromaTaps) : null;
    traffic.fetches.push({ list, luma, chroma });
    traffic.luma += luma.width * luma.height;
    traffic.chroma += chroma ? 2 * chroma.width * chroma.height : 0;
  }
  const extra = part.tools && toolTrafficOf(part, chromaShift);
  return extra
    ? { ...traffic, luma: traffic.luma + extra.luma, chroma: traffic.chroma + extra.chroma, extra }
    : traffic;
}
