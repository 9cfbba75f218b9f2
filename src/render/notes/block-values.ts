import { FIELD_NAMES } from '../../blocks/block-data.js';
import { spanOf } from '../../blocks/block-geometry.js';
import type { BlockTables } from '../../blocks/block-tables.js';
import { BlockField } from '../../blocks/layout.js';
import { transformHeightOf } from '../../blocks/units.js';
import type { Rect } from '../../picture/picture-format.js';
import { intersection, overlap, samplesPerPixel, toLumaRect, toPixelRect } from '../geometry.js';
import { FIELDS_PER_ROW, placementOf } from '../layers/layer.js';
import type { Layer, Value } from '../layers/layer.js';
import type { Scene } from '../scene.js';
import { grown } from './sketch.js';
import type { Sketch } from './sketch.js';

/** In CSS pixels. Values in smaller areas would hide the picture, or the arrow in their middle. */
const MIN_SIDES: Record<Layer['kind'], number> = { fill: 36, edges: 36, arrows: 64 };

/** Writes a layer's values into the blocks or parts that are in sight and have room. */
export function writeBlockValues(sketch: Sketch, layer: Layer, tables: BlockTables, scene: Scene): void {
  const table = tables[layer.table];
  if (!layer.values || !table) return;
  const { inSight, view } = scene;
  const placement = placementOf(layer, tables, scene);
  const column = layer.column && tables[layer.column];
  const sight = toLumaRect(placement, inSight);
  const perPixel = samplesPerPixel(placement);
  const side = MIN_SIDES[layer.kind] * scene.pixelRatio;
  const fieldCount = FIELDS_PER_ROW[layer.table];
  const { blocks, fieldPocs = [tables.poc, tables.poc] } = tables;
  const tablesByParity = [tables, ...fieldPocs.map((poc) => ({ ...tables, poc }))];
  const isOfTransforms = layer.table === 'transforms';
  const firstRow = isOfTransforms ? BlockField.FirstTransform : BlockField.FirstPart;
  for (let at = 0, blockAt = 0; at < table.length; at += fieldCount) {
    if (layer.table === 'blocks') blockAt = at;
    else while (blocks[blockAt + BlockField.Count + firstRow] * fieldCount <= at) blockAt += BlockField.Count;
    const parity = blocks[blockAt + BlockField.Parity];
    const field = FIELD_NAMES[parity];
    if (field && view.fields !== 'both' && view.fields !== field) continue;
    // Every row starts with its place and width.
    const height = isOfTransforms ? transformHeightOf(tables, at / fieldCount) : table[at + 3];
    const area = spanOf({ x: table[at], y: table[at + 1], width: table[at + 2], height }, { field });
    if (field && view.fields === 'both') {
      // The top field's values go in the upper half, and the bottom field's in the lower.
      area.height /= 2;
      if (field === 'bottom') area.y += area.height;
    }
    if (area.width < side * perPixel.x || area.height < side * perPixel.y || !overlap(area, sight)) continue;
    const room = grown(intersection(toPixelRect(placement, area), inSight), -2 * sketch.unit);
    const row = table.subarray(at, at + fieldCount);
    writeValues(sketch, layer.values(row, tablesByParity[parity], view, column?.[at / fieldCount] ?? 0), room);
  }
}

/** All or none: one of two vectors would pass for the only one. */
function writeValues(sketch: Sketch, values: Value[], room: Rect): void {
  const boxes = values.map(({ text, corner }, line) => {
    const { width, height } = sketch.measure(text);
    const x = corner.endsWith('left') ? room.x : room.x + room.width - width;
    const y = corner.startsWith('top') ? room.y + line * height : room.y + room.height - (line + 1) * height;
    return { x, y, width, height };
  });
  const fits = (box: Rect): boolean => box.width <= room.width && box.height * boxes.length <= room.height;
  if (!boxes.every((box) => fits(box) && !sketch.hasTextIn(box))) return;
  values.forEach(({ text, color }, index) => sketch.label(text, boxes[index], color));
}
