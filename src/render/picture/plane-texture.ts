import type { Plane } from '../../picture/picture-format.js';
import { Texture } from '../gl/texture.js';
import type { TextureUnit } from '../gl/texture.js';
import type { Size } from '../geometry.js';

/**
 * One plane: as bytes that the GPU can interpolate, or as integers, the only way that every GPU takes 16 bits.
 * Past the size limit it is cut into the layers of an array.
 */
export class PlaneTexture extends Texture {
  /** The size of one layer. Layers run through the plane row by row. */
  tile: Size = { width: 0, height: 0 };
  #allocation = '';

  constructor(gl: WebGL2RenderingContext, unit: TextureUnit) {
    super(gl, gl.TEXTURE_2D_ARRAY, unit);
  }

  upload({ data, width, height, stride }: Plane, sizeLimit: number, asIntegers: boolean): void {
    const { gl, target } = this;
    const [integers, type] = data.BYTES_PER_ELEMENT === 2 ? [gl.R16UI, gl.UNSIGNED_SHORT] : [gl.R8UI, gl.UNSIGNED_BYTE];
    const [format, layout] = asIntegers ? [integers, gl.RED_INTEGER] : [gl.R8, gl.RED];
    const columns = Math.ceil(width / sizeLimit);
    const rows = Math.ceil(height / sizeLimit);
    const tile = (this.tile = { width: Math.ceil(width / columns), height: Math.ceil(height / rows) });
    this.select(stride);
    const allocation = `${format} ${width} ${height}`;
    if (allocation !== this.#allocation) {
      gl.texImage3D(target, 0, format, tile.width, tile.height, columns * rows, 0, layout, type, null);
      this.setFilter(asIntegers ? gl.NEAREST : gl.LINEAR);
      this.#allocation = allocation;
    }
    for (let layer = 0; layer < columns * rows; layer++) {
      const x = (layer % columns) * tile.width;
      const y = Math.floor(layer / columns) * tile.height;
      const across = Math.min(tile.width, width - x);
      const down = Math.min(tile.height, height - y);
      gl.texSubImage3D(target, 0, 0, 0, layer, across, down, 1, layout, type, data, y * stride + x);
    }
  }
}
