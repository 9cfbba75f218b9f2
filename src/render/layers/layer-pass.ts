import type { BlockTables } from '../../blocks/block-tables.js';
import { BlockParity } from '../../blocks/layout.js';
import { toLuma } from '../geometry.js';
import type { ProgramCache } from '../gl/program.js';
import { TableTexture } from '../gl/table-texture.js';
import { TextureUnit } from '../gl/texture.js';
import type { Scene } from '../scene.js';
import { layerShaders } from './glsl.js';
import { FIELDS_PER_ROW, opacityOf, placementOf } from './layer.js';
import type { Layer } from './layer.js';

const HIDDEN_PARITIES = { both: -1, top: BlockParity.Bottom, bottom: BlockParity.Top };
/** Lines that take fewer pixels would beat against them, so there the fields take turns by rows of pixels. */
const MIN_PIXELS_PER_LINE = 2;

/** The affine map from `gl_FragCoord`, which runs upwards, to a line of the frame. */
function pixelToLine({ placement, size }: Scene): number[] {
  if (Math.hypot(placement.down.x, placement.down.y) < MIN_PIXELS_PER_LINE) return [0, -1, size.height];
  const lineAt = (x: number, y: number): number => toLuma(placement, { x, y: size.height - y }).y;
  return [lineAt(1, 0) - lineAt(0, 0), lineAt(0, 1) - lineAt(0, 0), lineAt(0, 0)];
}

/** Draws layers. No script looks at a block: each table is one upload and each layer one draw call. */
export class LayerPass {
  readonly #tables: Record<Layer['table'] | 'heights' | 'column', TableTexture>;

  constructor(
    readonly programs: ProgramCache,
    sizeLimit: number,
  ) {
    this.#tables = {
      blocks: new TableTexture(programs.gl, TextureUnit.Blocks, sizeLimit),
      parts: new TableTexture(programs.gl, TextureUnit.Parts, sizeLimit),
      transforms: new TableTexture(programs.gl, TextureUnit.Transforms, sizeLimit),
      restorationUnits: new TableTexture(programs.gl, TextureUnit.RestorationUnits, sizeLimit),
      column: new TableTexture(programs.gl, TextureUnit.Column, sizeLimit),
      heights: new TableTexture(programs.gl, TextureUnit.TransformHeights, sizeLimit),
    };
  }

  draw(layer: Layer, tables: BlockTables, scene: Scene): void {
    const { size, pixelRatio, view, layers } = scene;
    const texture = this.#tables[layer.table];
    const table = tables[layer.table];
    if (!table?.length) return;
    const rowCount = table.length / FIELDS_PER_ROW[layer.table];
    texture.upload(table);
    this.#tables.blocks.upload(tables.blocks);
    const heights = layer.table === 'transforms' ? tables.transformHeights : undefined;
    if (heights) this.#tables.heights.upload(heights);
    const column = layer.column && tables[layer.column];
    if (column) this.#tables.column.upload(column);
    const { across, down, origin } = placementOf(layer, tables, scene);
    this.programs
      .get(layer.name, () => layerShaders(layer, texture.width))
      .draw(6 * layer.quadsPerRow * rowCount, {
        table: texture.unit,
        rowCount,
        blocks: TextureUnit.Blocks,
        blockCount: tables.blocks.length / FIELDS_PER_ROW.blocks,
        lumaToPixel: [across.x, across.y, down.x, down.y, origin.x, origin.y],
        pictureSize: [tables.codedWidth, tables.codedHeight],
        canvasSize: [size.width, size.height],
        pixelRatio,
        opacity: opacityOf(layer, view),
        pocs: [tables.poc, ...(tables.fieldPocs ?? [tables.poc, tables.poc])],
        // A sampler needs a filled texture even where it is not read.
        heights: heights ? TextureUnit.TransformHeights : texture.unit,
        hasHeights: Number(heights !== undefined),
        columnTable: column ? TextureUnit.Column : texture.unit,
        hasColumn: Number(column !== undefined),
        hasFields: Number(tables.layout.interlaced ?? false),
        hiddenParity: HIDDEN_PARITIES[view.fields],
        sharesLines: Number(layer.kind === 'fill' && view.fields === 'both'),
        pixelToLine: pixelToLine(scene),
        skipsBlockEdges: Number(layer.table !== 'blocks' && layers.some(({ name }) => name === 'cu')),
        ...layer.uniforms?.(tables.layout, view),
      });
  }
}
