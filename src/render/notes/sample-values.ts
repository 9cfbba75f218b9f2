import { chromaShifts } from '../../picture/picture-format.js';
import { intersection, middleOf, toLumaRect, toPixelRect } from '../geometry.js';
import type { Scene } from '../scene.js';
import { PLANE_INDEXES } from '../stages.js';
import type { StagedPicture } from '../stages.js';
import type { Sketch } from './sketch.js';

const PLANE_COLORS = ['#ffffff', '#9fd0ff', '#ffb0b0'];

/** In CSS pixels: the side of a sample that has room for one value, and for three. */
const MIN_SIDE = 40;
const MIN_SIDE_FOR_ALL = 72;

/** Writes each sample's value into it, once they are that large. A picture in colour starts with luma alone. */
export function writeSampleValues(
  sketch: Sketch,
  staged: StagedPicture,
  { placement, inSight, view, pixelRatio }: Scene,
): void {
  const { visibleRect, chromaFormat } = staged.source.info.format;
  const first = view.plane === 'all' ? 0 : PLANE_INDEXES[view.plane];
  const shift = first === 0 ? { x: 0, y: 0 } : chromaShifts(chromaFormat);
  const [width, height] = [1 << shift.x, 1 << shift.y];
  const cell = toPixelRect(placement, { x: 0, y: 0, width, height });
  const side = Math.min(cell.width, cell.height) / pixelRatio;
  if (side < MIN_SIDE) return;
  const count = view.plane === 'all' && side >= MIN_SIDE_FOR_ALL ? 3 : 1;

  const sight = intersection(toLumaRect(placement, inSight), visibleRect);
  for (let y = sight.y & -height; y < sight.y + sight.height; y += height) {
    for (let x = sight.x & -width; x < sight.x + sight.width; x += width) {
      const box = toPixelRect(placement, { x, y, width, height });
      sketch.fill({ ...box, width: sketch.unit }, '#808080', 0.35);
      sketch.fill({ ...box, height: sketch.unit }, '#808080', 0.35);
      const middle = middleOf(box);
      staged
        .samplesAt({ x, y })
        ?.slice(first, first + count)
        .forEach((value, line, { length }) => {
          const text = length > 1 ? `${'YUV'[line]} ${value}` : `${value}`;
          const size = sketch.measure(text);
          const at = {
            x: Math.round(middle.x - size.width / 2),
            y: Math.round(middle.y + (line - length / 2) * size.height),
          };
          if (!sketch.hasTextIn({ ...at, ...size })) sketch.label(text, at, PLANE_COLORS[first + line], 0.45);
        });
    }
  }
}
