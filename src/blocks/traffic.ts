import type { Part } from './block-data.js';
import type { PictureLayout } from './block-tables.js';
import type { Size, Traffic, Vector } from './explanation.js';

export type TrafficModel = Pick<
  PictureLayout,
  'chromaShift' | 'lumaTaps' | 'chromaTaps' | 'narrowTaps' | 'referenceScales' | 'templateSearch'
>;

/** How one plane is fetched from one reference. */
interface Fetching {
  shift: { x: number; y: number };
  taps: number;
  narrowTaps: number | undefined;
  scale: Vector;
}

/** A direction in which the vector is fractional, or the reference is scaled, needs `taps - 1` more samples. */
function fetchedSize({ width, height }: Size, mv: Vector, { shift, taps, narrowTaps = taps, scale }: Fetching): Size {
  const along = (lumaSide: number, axis: number, bits: number): number => {
    const side = (lumaSide + bits) >> bits;
    const isWhole = scale[axis] === 1 && mv[axis] % (4 << bits) === 0;
    return isWhole ? side : Math.ceil(side * scale[axis]) + (side > 4 ? taps : narrowTaps) - 1;
  };
  return { width: along(width, 0, shift.x), height: along(height, 1, shift.y) };
}

/** The reference samples that a part's experimental tools read besides its motion compensation, at most. */
function toolTrafficOf(
  { width, height, l0, l1, tools }: Part,
  { chromaShift: shift, templateSearch: search, lumaTaps, chromaTaps }: TrafficModel,
): Traffic['extra'] {
  if (search && tools?.includes('template')) {
    const searches = l0 && l1 ? 2 : 1;
    return { tool: 'template', luma: searches * search.depth * (width + height + 2 * search.overhang), chroma: 0 };
  }
  const hasHypothesis = tools?.includes('hypothesis');
  // As if the carried samples of each list arrived together, and were interpolated with two taps.
  const taps = tools?.includes('carried') ? [l0, l1].filter(Boolean).map(() => [2, 2]) : [];
  if (hasHypothesis) taps.push([lumaTaps, chromaTaps]);
  if (taps.length === 0) return undefined;
  const extra = { luma: 0, chroma: 0 };
  for (const [luma, chroma] of taps) {
    extra.luma += (width + luma - 1) * (height + luma - 1);
    if (shift) extra.chroma += 2 * ((width >> shift.x) + chroma - 1) * ((height >> shift.y) + chroma - 1);
  }
  return { tool: hasHypothesis ? 'hypothesis' : 'carried', ...extra };
}

function listWithoutChroma({ tools }: Part): number | undefined {
  return tools?.includes('chroma-uni') ? Number(!tools.includes('chroma-list-1')) : undefined;
}

export function trafficOf(part: Part, layout: TrafficModel): Traffic {
  const { chromaShift, lumaTaps, chromaTaps, narrowTaps, referenceScales } = layout;
  const traffic: Traffic = { luma: 0, chroma: 0, fetches: [] };
  for (const list of [0, 1] as const) {
    const motion = list === 0 ? part.l0 : part.l1;
    if (!motion) continue;
    // Only a vector's fractions matter here, and rounding leaves none.
    const mv: Vector = part.tools?.includes('rounded') ? [0, 0] : motion.mv;
    const scale = referenceScales?.[motion.refIndex] ?? [1, 1];
    const luma = fetchedSize(part, mv, { shift: { x: 0, y: 0 }, taps: lumaTaps, narrowTaps, scale });
    const hasChroma = chromaShift && list !== listWithoutChroma(part);
    const chroma = hasChroma
      ? fetchedSize(part, mv, { shift: chromaShift, taps: chromaTaps, narrowTaps, scale })
      : null;
    traffic.fetches.push({ list, luma, chroma });
    traffic.luma += luma.width * luma.height;
    traffic.chroma += chroma ? 2 * chroma.width * chroma.height : 0;
  }
  const extra = part.tools && toolTrafficOf(part, layout);
  return extra
    ? { ...traffic, luma: traffic.luma + extra.luma, chroma: traffic.chroma + extra.chroma, extra }
    : traffic;
}
