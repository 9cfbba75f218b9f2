import type { View } from '../view.js';
import { bandwidth } from './bandwidth.js';
import { bits } from './bits.js';
import { cu } from './cu.js';
import { intra } from './intra.js';
import { opacityOf } from './layer.js';
import type { Layer } from './layer.js';
import { mode } from './mode.js';
import { mv } from './mv.js';
import { pu } from './pu.js';
import { qp } from './qp.js';
import { ref } from './ref.js';
import { slices } from './slices.js';
import { tools } from './tools.js';
import { tu } from './tu.js';

/** Every layer, in the order of menus. Of two layers of a kind, the earlier lies on top. */
export const LAYERS: readonly Layer[] = [mv, cu, qp, pu, tu, mode, intra, ref, bits, slices, bandwidth, tools];

const HEIGHTS: Record<Layer['kind'], number> = { fill: 0, edges: 1, arrows: 2 };

/** The layers with these names, in the order of `LAYERS`. */
export function layersNamed(names: readonly string[]): Layer[] {
  return LAYERS.filter(({ name }) => names.includes(name));
}

/** The layers that show in a view, from the bottom up. */
export function stackOf(view: View): Layer[] {
  const shown = layersNamed(view.layers).filter((layer) => opacityOf(layer, view) > 0);
  return shown.toReversed().toSorted((a, b) => HEIGHTS[a.kind] - HEIGHTS[b.kind]);
}

/** The names of layers in an `overlay` attribute. Other words are ignored. */
export function parseLayers(attribute: string | null): string[] {
  return layersNamed((attribute ?? '').toLowerCase().split(/[\s,]+/)).map(({ name }) => name);
}
