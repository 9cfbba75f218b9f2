import { hevcUnits } from '../../../src/codecs/hevc/explanations/units.js';

/** Of a 4:2:0 HEVC picture in one piece. */
export const LAYOUT = {
  ...hevcUnits(8),
  unitSize: 64,
  tileColumns: [],
  tileRows: [],
  wavefronts: false,
  chromaShift: { x: 1, y: 1 },
};
