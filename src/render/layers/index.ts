import { cu } from './cu.js';
import type { Layer } from './layer.js';
import { mv } from './mv.js';
import { qp } from './qp.js';

/** Every layer, from the top of the stack down. */
export const LAYERS: readonly Layer[] = [mv, cu, qp];

/** The layers with these names, in the order of `LAYERS`. */
export function layersNamed(names: readonly string[]): Layer[] {
  return LAYERS.filter(({ name }) => names.includes(name));
}

/** The names of layers in an `overlay` attribute. Other words are ignored. */
export function parseLayers(attribute: string | null): string[] {
  return layersNamed((attribute ?? '').toLowerCase().split(/[\s,]+/)).map(({ name }) => name);
}
