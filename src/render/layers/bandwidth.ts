import { PartField } from '../../blocks/layout.js';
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

/** The model of `trafficOf`, for the GPU. */
const FETCHED = /* glsl */ `
uniform ivec2 taps, chromaShift;
uniform int chromaPlanes;

int fetchedFrom(ivec2 vector, ivec2 shift, int tapCount) {
  ivec2 isFractional = min(vector & ((ivec2(4) << shift) - 1), 1);
  ivec2 size = (ivec2(area().zw) >> shift) + (tapCount - 1) * isFractional;
  return size.x * size.y;
}

int fetched(ivec2 vector) {
  return fetchedFrom(vector, ivec2(0), taps.x) + chromaPlanes * fetchedFrom(vector, chromaShift, taps.y);
}`;

const PER_SAMPLE = /* glsl */ `
  int sum = 0;
  for (int list = 0; list <= ${LIST_STRIDE}; list += ${LIST_STRIDE}) {
    if (field(${PartField.RefIndex0} + list) >= 0) sum += fetched(ivec2(fieldPair(${PartField.MvX0} + list)));
  }
  return sum == 0 ? NOTHING : float(sum) / float(fetched(ivec2(0)));`;

export const bandwidth: Layer = {
  name: 'bandwidth',
  key: 'w',
  kind: 'fill',
  opacity: FILL_OPACITY,
  legend,
  table: 'parts',
  ...scaleShaders(legend, PER_SAMPLE, FETCHED),
};
