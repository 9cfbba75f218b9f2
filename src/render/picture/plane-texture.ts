import type { Plane } from '../../codec/picture-format.js';
import { Texture } from '../gl/texture.js';
import type { TextureUnit } from '../gl/texture.js';
import type { Size } from '../geometry.js';

/** One plane as integers, which every GPU takes at 16 bits. Past the size limit it is cut into layers of an array. */
export class PlaneTexture extends Texture {
  /** The size of one layer. Layers run through the plane row by row. */
  tile: Size = { width: 0, height: 0 };
  #allocation = '';

  constructor(gl: WebGL2RenderingContext, unit: TextureUnit) {
    super(gl, gl.TEXTURE_2D_ARRAY, unit);
  }

  upload({ data, width, height, stride }: Plane, sizeLimit: number): void {
    const { gl, target } = this;
    const [format, type] = data.BYTES_PER_ELEMENT === 2 ? [gl.R16UI, gl.UNSIGNED_SHORT] : [gl.R8UI, gl.UNSIGNED_BYTE];
    const columns = Math.ceil(width / sizeLimit);
    const rows = Math.ceil(height / sizeLimit);
    const tile = (this.tile = { width: Math.ceil(width / columns), height: Math.ceil(height / rows) });
    this.select(stride);
    const allocation = `${format} ${width} ${height}`;
    if (allocation !== this.#allocation) {
      gl.texImage3D(target, 0, format, tile.width, tile.height, columns * rows, 0, gl.RED_INTEGER, type, null);
      this.#allocation = allocation;
    }
    for (let layer = 0; layer < columns * rows; layer++) {
      const x = (layer % columns) * tile.width;
      const y = Math.floor(layer / columns) * tile.height;
      const across = Math.min(tile.width, width - x);
      const down = Math.min(tile.height, height - y);
      gl.texSubImage3D(target, 0, 0, 0, layer, across, down, 1, gl.RED_INTEGER, type, data, y * stride + x);
    }
  }
}
