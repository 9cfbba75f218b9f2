import type { BlockTables } from '../../blocks/block-tables.js';
import { BlockField, PartField, TransformField } from '../../blocks/layout.js';
import type { ProgramCache } from '../gl/program.js';
import { Texture, TextureUnit } from '../gl/texture.js';
import type { Scene } from '../scene.js';
import { layerShaders } from './glsl.js';
import type { Layer } from './layer.js';

/** A block table as it is, wrapped into the rows of a texture. */
class TableTexture extends Texture {
  #height = 0;
  #uploaded = new WeakSet<Int32Array>();

  constructor(
    gl: WebGL2RenderingContext,
    unit: TextureUnit,
    readonly fieldsPerRow: number,
    readonly width: number,
  ) {
    super(gl, gl.TEXTURE_2D, unit);
  }

  upload(table: Int32Array): void {
    if (this.#uploaded.has(table)) return;
    const { gl, target, width } = this;
    const fullRows = Math.floor(table.length / width);
    const rest = table.length % width;
    this.select();
    if (fullRows >= this.#height) {
      // With room to spare, so that most later pictures fit too.
      this.#height = Math.min(2 * fullRows + 1, width);
      gl.texImage2D(target, 0, gl.R32I, width, this.#height, 0, gl.RED_INTEGER, gl.INT, null);
    }
    gl.texSubImage2D(target, 0, 0, 0, width, fullRows, gl.RED_INTEGER, gl.INT, table, 0);
    gl.texSubImage2D(target, 0, 0, fullRows, rest, 1, gl.RED_INTEGER, gl.INT, table, fullRows * width);
    this.#uploaded = new WeakSet([table]);
  }
}

/** Draws layers. No script looks at a block: each table is one upload and each layer one draw call. */
export class LayerPass {
  readonly #tables: Record<Layer['table'], TableTexture>;

  constructor(
    readonly programs: ProgramCache,
    sizeLimit: number,
  ) {
    const width = Math.min(sizeLimit, 8192);
    this.#tables = {
      blocks: new TableTexture(programs.gl, TextureUnit.Blocks, BlockField.Count, width),
      parts: new TableTexture(programs.gl, TextureUnit.Parts, PartField.Count, width),
      transforms: new TableTexture(programs.gl, TextureUnit.Transforms, TransformField.Count, width),
    };
  }

  draw(layer: Layer, tables: BlockTables, { placement, size, pixelRatio }: Scene): void {
    const texture = this.#tables[layer.table];
    const rowCount = tables[layer.table].length / texture.fieldsPerRow;
    if (rowCount === 0) return;
    texture.upload(tables[layer.table]);
    const { across, down, origin } = placement;
    this.programs
      .get(layer.name, () => layerShaders(layer, texture.fieldsPerRow, texture.width))
      .draw(6 * layer.quadsPerRow * rowCount, {
        table: texture.unit,
        rowCount,
        lumaToPixel: [across.x, across.y, down.x, down.y, origin.x, origin.y],
        canvasSize: [size.width, size.height],
        pixelRatio,
      });
  }
}
