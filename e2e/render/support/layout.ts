/** Of a 4:2:0 HEVC picture in one piece. */
export const LAYOUT = {
  unitSize: 64,
  tileColumns: [],
  tileRows: [],
  wavefronts: false,
  chromaShift: { x: 1, y: 1 },
  lumaTaps: 8,
  chromaTaps: 4,
};
