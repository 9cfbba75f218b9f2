// What every page knows of the layers: their names and keys, and the three that the controls offer. The others load
// together with the code for values and marks, when any of that is first wanted.

import { loadCode } from '../../base/errors.js';
import type { PictureLayout } from '../../blocks/block-tables.js';
import type { NotePass } from '../notes/note-pass.js';
import type { View } from '../view.js';
import { cu } from './cu.js';
import { hasMeaning, opacityOf } from './layer.js';
import type { Layer } from './layer.js';
import { mv } from './mv.js';
import { qp } from './qp.js';

/** The key that switches each layer, by its name, in the order of `LAYERS`. */
export const LAYER_KEYS: Readonly<Record<string, string>> = {
  mv: 'v',
  cu: 'c',
  qp: 'q',
  pu: 'p',
  tu: 't',
  mode: 'o',
  intra: 'n',
  ref: 'r',
  bits: 'b',
  slices: 's',
  bandwidth: 'w',
  tools: 'x',
  txtype: 'y',
  compound: 'u',
  motion: 'h',
  palette: 'a',
  cdef: 'd',
  restoration: 'e',
};

/** The rest show in the controls while they are on. */
export const OFFERED_LAYERS: readonly Layer[] = [mv, cu, qp];

const HEIGHTS: Record<Layer['kind'], number> = { fill: 0, edges: 1, arrows: 2 };

/** What is there so far. `index.ts` fills in the rest. */
export const loaded: { layers: readonly Layer[]; NotePass?: typeof NotePass } = { layers: OFFERED_LAYERS };

/** Loads what it takes to draw a view; `undefined` if that is all there. */
export function loadOverlays(view: View): Promise<unknown> | undefined {
  const { layers, zoom, marks, stage, plane } = view;
  const hasNotes = zoom > 1 || marks.length > 0 || stage !== 'output' || plane !== 'all';
  const isLacking = !loaded.NotePass && (hasNotes || layersNamed(layers).length < layers.length);
  return isLacking ? loadCode(import('./index.js'), 'the overlays') : undefined;
}

/** The layers with these names that have loaded, in the order of `LAYERS`. */
export function layersNamed(names: readonly string[]): Layer[] {
  return loaded.layers.filter(({ name }) => names.includes(name));
}

/** The layers that show in a view, from the bottom up. */
export function stackOf(view: View, layout?: PictureLayout): Layer[] {
  const shown = layersNamed(view.layers).filter((layer) => opacityOf(layer, view) > 0 && hasMeaning(layer, layout));
  return shown.toReversed().toSorted((a, b) => HEIGHTS[a.kind] - HEIGHTS[b.kind]);
}

/** The names of layers in an `overlay` attribute. Other words are ignored. */
export function parseLayers(attribute: string | null): string[] {
  const words = (attribute ?? '').toLowerCase().split(/[\s,]+/);
  return Object.keys(LAYER_KEYS).filter((name) => words.includes(name));
}
