import { PartField, PartTool } from '../../blocks/layout.js';
import { unitsOf } from '../../blocks/units.js';
import type { ScaleLegend } from '../legend.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY, LIST_STRIDE, scaleShaders } from './shapes.js';

const legend: ScaleLegend = {
  kind: 'scale',
  title: 'Memory traffic',
  description: 'Reference samples fetched for each predicted sample, luma and chroma together.',
  stops: [
    { value: 1, color: '#0b2a4a' },
    { value: 1.5, color: '#23609e' },
    { value: 2, color: '#8a6fd0' },
    { value: 3, color: '#f06fa6' },
    { value: 5, color: '#ffb36b' },
    { value: 7, color: '#fffbd0' },
  ],
};

/** References with a higher index are never scaled. */
const MAX_SCALES = 8;

/** The model of `trafficOf`, for the GPU. */
const FETCHED = /* glsl */ `
uniform ivec2 taps, chromaShift;
uniform vec2 scales[${MAX_SCALES}];
uniform int narrowTaps, chromaPlanes, vectorUnit, searchDepth, searchOverhang;

// Of the reference that is being counted.
vec2 scale = vec2(1.0);

int fetchedFrom(ivec2 vector, ivec2 shift, int tapCount) {
  ivec2 isFractional = min((vector & ((ivec2(vectorUnit) << shift) - 1)) + ivec2(notEqual(scale, vec2(1.0))), 1);
  ivec2 side = (ivec2(codedSize()) + shift) >> shift;
  ivec2 lengths = tapCount - max(tapCount - narrowTaps, 0) * ivec2(lessThan(side, ivec2(5)));
  ivec2 size = ivec2(ceil(vec2(side) * scale)) + (lengths - 1) * isFractional;
  return size.x * size.y;
}

int fetched(ivec2 vector, int planes) {
  return fetchedFrom(vector, ivec2(0), taps.x) + planes * fetchedFrom(vector, chromaShift, taps.y);
}

int fetchedByTools(int tools) {
  if ((tools & ${PartTool.Template}) != 0) return searchDepth * (int(codedSize().x + codedSize().y) + 2 * searchOverhang);
  if ((tools & ${PartTool.Carried}) == 0) return 0;
  return fetchedFrom(ivec2(1), ivec2(0), 2) + chromaPlanes * fetchedFrom(ivec2(1), chromaShift, 2);
}`;

const PER_SAMPLE = /* glsl */ `
  int sum = 0;
  int tools = ~field(${PartField.IntraMode});
  for (int list = 0; list <= ${LIST_STRIDE}; list += ${LIST_STRIDE}) {
    if (field(${PartField.RefIndex0} + list) < 0) continue;
    scale = scales[min(field(${PartField.RefIndex0} + list), ${MAX_SCALES - 1})];
    bool isChromaList = (list > 0) == ((tools & ${PartTool.ChromaList1}) != 0);
    int planes = isChromaList || (tools & ${PartTool.ChromaUni}) == 0 ? chromaPlanes : 0;
    ivec2 vector = (tools & ${PartTool.Rounded}) != 0 ? ivec2(0) : ivec2(fieldPair(${PartField.MvX0} + list));
    sum += fetched(vector, planes) + fetchedByTools(tools);
  }
  scale = vec2(1.0);
  if (tools > 0 && (tools & ${PartTool.Hypothesis}) != 0) sum += fetched(ivec2(1), chromaPlanes);
  return sum == 0 ? NOTHING : float(sum) / float(fetched(ivec2(0), chromaPlanes));`;

export const bandwidth: Layer = {
  name: 'bandwidth',
  kind: 'fill',
  opacity: FILL_OPACITY,
  legend,
  table: 'parts',
  ...scaleShaders(legend, PER_SAMPLE, FETCHED),
  uniforms: ({
    lumaTaps,
    chromaTaps,
    narrowTaps = lumaTaps,
    referenceScales,
    chromaShift,
    templateSearch,
    ...units
  }) => ({
    narrowTaps,
    scales: Array.from({ length: MAX_SCALES }, (_, refIndex) => referenceScales?.[refIndex] ?? [1, 1]).flat(),
    taps: [lumaTaps, chromaTaps],
    chromaPlanes: chromaShift ? 2 : 0,
    chromaShift: [chromaShift?.x ?? 0, chromaShift?.y ?? 0],
    vectorUnit: unitsOf(units).vectorUnit,
    searchDepth: templateSearch?.depth ?? 0,
    searchOverhang: templateSearch?.overhang ?? 0,
  }),
};
