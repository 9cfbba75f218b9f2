// What the numbers mean in the block data of both VP9 and AV1.

import type { BlockUnits, InterMode, IntraMode, PictureLayout } from '../../../blocks/block-tables.js';

/** The part of a layout that is the same in all of a codec's pictures. */
export type CodecUnits = BlockUnits & Pick<PictureLayout, 'lumaTaps' | 'chromaTaps' | 'narrowTaps' | 'wavefronts'>;

export const SHARED_UNITS = {
  vectorUnit: 8,
  qpRange: [0, 255],
  mergeName: 'Borrowed',
  qpName: 'Q index',
  sliceName: 'tile',
  lumaTaps: 8,
  chromaTaps: 8,
  wavefronts: false,
} satisfies Partial<CodecUnits>;

/** A mode that copies from so many degrees, counted anticlockwise from the right. */
function directional(degrees: number): IntraMode {
  const radians = (degrees * Math.PI) / 180;
  const [x, y] = [Math.cos(radians), -Math.sin(radians)].map((length) => Math.round(256 * length) || 0);
  return { name: degrees === 90 ? 'vertical' : degrees === 180 ? 'horizontal' : `${degrees}°`, source: [x, y] };
}

/** Modes 0 to 8. The codecs differ in the angles of the last four. */
export function firstIntraModes(lastAngles: number[]): IntraMode[] {
  return [{ name: 'DC', source: 'mean' }, ...[90, 180, 45, 135, ...lastAngles].map(directional)];
}

export function interModesNamed(names: string[]): InterMode[] {
  return names.map((name) => ({ name, sendsVector: name.includes('NEW') }));
}
