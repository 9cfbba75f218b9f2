import type { BlockTables, PictureLayout } from '../../blocks/block-tables.js';
import { BlockField, PartField, RestorationField, TransformField } from '../../blocks/layout.js';
import { stretchOf } from '../../blocks/units.js';
import type { Rect } from '../../picture/picture-format.js';
import type { Placement } from '../geometry.js';
import type { ShaderSources, Uniforms } from '../gl/program.js';
import type { Legend } from '../legend.js';
import type { View } from '../view.js';

export const FIELDS_PER_ROW = {
  blocks: BlockField.Count,
  parts: PartField.Count,
  transforms: TransformField.Count,
  restorationUnits: RestorationField.Count,
};

/** Shaders that turn each row of a block table into quads, the vertex one in `place()`. `glsl.ts` has what they can call. */
export interface LayerShaders extends ShaderSources {
  quadsPerRow: number;
}

/** A text in a corner of a row's area. A layer's values share one corner, and stack up from it. */
export interface Value {
  text: string;
  corner: 'top-left' | 'top-right' | 'bottom-left' | 'bottom-right';
  color?: string;
}

/** A line along the edges of blocks: an area of the picture with no width or no height. */
export interface Rule extends Rect {
  color: string;
  /** In CSS pixels. */
  thickness: number;
}

/** One overlay. */
export interface Layer extends LayerShaders {
  /** Its name in the `overlay` attribute. */
  name: string;
  /** Arrows lie above edges, and edges above fills. */
  kind: 'arrows' | 'edges' | 'fill';
  /** Unless the view has another. */
  opacity: number;
  /** Whether it means anything for a codec. Without this it does for all. */
  suits?(layout: PictureLayout): boolean | undefined;
  legend: Legend;
  /** Takes the place of `legend` once the picture's units are known. */
  legendFor?(layout: PictureLayout): Legend;
  table: keyof typeof FIELDS_PER_ROW;
  /** The array beside that table which `column()` reads. It reads 0 where the codec has none. */
  column?: 'predictions' | 'transformTypes' | 'cdefStrengths';
  /** The values of the uniforms that its own shaders declare. */
  uniforms?(layout: PictureLayout, view: View): Uniforms;
  /** What to write in a row's area where there is room, while zoomed. */
  values?(row: Int32Array, tables: BlockTables, view: View, column: number): Value[];
  rules?(tables: BlockTables): Rule[];
}

export function opacityOf(layer: Layer, view: View): number {
  return view.opacity[layer.name] ?? layer.opacity;
}

export function hasMeaning(layer: Layer, layout: PictureLayout | undefined): boolean {
  return !layout || !layer.suits || Boolean(layer.suits(layout));
}

/** It has no entries where the layer means nothing. */
export function legendOf(layer: Layer, layout: PictureLayout | undefined): Legend {
  if (!hasMeaning(layer, layout)) return { ...layer.legend, kind: 'key', entries: [] };
  return (layout && layer.legendFor?.(layout)) ?? layer.legend;
}

/** Where a layer's rows lie. Super-resolution stretches the blocks, and comes before loop restoration. */
export function placementOf(layer: Layer, tables: BlockTables, { placement }: { placement: Placement }): Placement {
  const stretch = layer.table === 'restorationUnits' ? 1 : stretchOf(tables);
  return { ...placement, across: { x: placement.across.x * stretch, y: placement.across.y * stretch } };
}
