import { toPixelRect } from '../geometry.js';
import { opacityOf, placementOf } from '../layers/layer.js';
import type { Scene } from '../scene.js';
import { writeBlockValues } from './block-values.js';
import { drawMarks } from './draw-marks.js';
import { writeSampleValues } from './sample-values.js';
import { Sketch } from './sketch.js';

const STAGE_NAMES = {
  prediction: 'prediction',
  residual: 'residual',
  unfiltered: 'unfiltered picture',
  'before-grain': 'picture before grain',
};

/** All that is drawn above the layers' shapes: lines, values and marks. */
export function sketchOf(scene: Scene): Sketch {
  const { staged, view } = scene;
  const sketch = new Sketch(scene.pixelRatio);
  const tables = scene.picture.blocks;
  if (tables) {
    // Where two values want one spot, the upper layer's gets it.
    for (const layer of scene.layers.toReversed()) {
      // Lines and text over a translucent fill are solid, and fade with it from there.
      sketch.opacity = Math.min(1, opacityOf(layer, view) / layer.opacity);
      for (const rule of layer.rules?.(tables) ?? []) {
        sketch.rule(toPixelRect(placementOf(layer, tables, scene), rule), rule.color, rule.thickness);
      }
      if (view.zoom > 1) writeBlockValues(sketch, layer, tables, scene);
    }
  }
  sketch.opacity = 1;
  if (staged && view.zoom > 1) writeSampleValues(sketch, staged, scene);
  drawMarks(sketch, scene);
  const missing = missingOf(scene);
  if (missing) {
    const { x, y, width, height } = scene.inSight;
    const at = { x: x + ((width - sketch.measure(missing).width) >> 1), y: y + (height >> 2) };
    sketch.label(missing, at, '#ffffff', 0.9);
  }
  return sketch;
}

/** Says so where the picture is not the one that the view asks for. */
function missingOf({ staged, view: { stage, plane } }: Scene): string | undefined {
  if (!staged) return stage === 'output' && plane === 'all' ? undefined : 'The browser gives only the output picture';
  if (stage !== 'output' && staged.stage !== stage) return `No ${STAGE_NAMES[stage]}: showing the output`;
  return plane !== 'all' && plane !== 'y' && staged.source.planes.length === 1 ? 'This video has no chroma' : undefined;
}
