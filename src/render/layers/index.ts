// All layers. Whoever imports this file has them at once; a player imports `catalog.ts`, and loads them on demand.

import type { PictureLayout } from '../../blocks/block-tables.js';
import { NotePass } from '../notes/note-pass.js';
import { bandwidth } from './bandwidth.js';
import { bits } from './bits.js';
import { loaded, OFFERED_LAYERS } from './catalog.js';
import { cdef } from './cdef.js';
import { compound } from './compound.js';
import { intra } from './intra.js';
import { hasMeaning } from './layer.js';
import type { Layer } from './layer.js';
import { mode } from './mode.js';
import { motion } from './motion.js';
import { palette } from './palette.js';
import { pu } from './pu.js';
import { ref } from './ref.js';
import { restoration } from './restoration.js';
import { slices } from './slices.js';
import { tools } from './tools.js';
import { tu } from './tu.js';
import { txtype } from './txtype.js';

export { LAYER_KEYS, layersNamed, parseLayers, stackOf } from './catalog.js';

/** The layers of tools that only some codecs have. They are all fills, so a menu may offer one at a time. */
export const TOOL_LAYERS: readonly Layer[] = [txtype, compound, motion, palette, cdef, restoration];

/** Every layer, in the order of menus. Of two layers of a kind, the earlier lies on top. */
export const LAYERS: readonly Layer[] = [
  ...OFFERED_LAYERS,
  pu,
  tu,
  mode,
  intra,
  ref,
  bits,
  slices,
  bandwidth,
  tools,
  ...TOOL_LAYERS,
];

Object.assign(loaded, { layers: LAYERS, NotePass });

/** What a menu lists: the layers that are on, and those that mean something for one of the videos. */
export function layersOnOffer(on: readonly string[], ...layouts: (PictureLayout | undefined)[]): Layer[] {
  const suits = (layer: Layer, layout: PictureLayout | undefined): boolean =>
    layout ? hasMeaning(layer, layout) : !TOOL_LAYERS.includes(layer);
  return LAYERS.filter((layer) => on.includes(layer.name) || layouts.some((layout) => suits(layer, layout)));
}
