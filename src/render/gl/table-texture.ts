import { Texture } from './texture.js';
import type { TextureUnit } from './texture.js';

/** A table of integers as it is, wrapped into the rows of a texture. */
export class TableTexture extends Texture {
  readonly width: number;
  #height = 0;
  #uploaded = new WeakSet<Int32Array>();

  constructor(gl: WebGL2RenderingContext, unit: TextureUnit, sizeLimit: number) {
    super(gl, gl.TEXTURE_2D, unit);
    this.width = Math.min(sizeLimit, 8192);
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

/**
 * What a vertex shader needs to draw the rows of tables as quads. Vertices find their row by `gl_VertexID`: instancing
 * would do too, but software renderers pay for each instance as for a draw call.
 */
export function glslTables(textureWidth: number): string {
  return /* glsl */ `
uniform vec2 canvasSize;

int fetch(highp isampler2D from, int at) {
  return texelFetch(from, ivec2(at % ${textureWidth}, at / ${textureWidth}), 0).r;
}

// Which corner of its quad this vertex is, from (0, 0) to (1, 1).
vec2 corner() {
  return vec2(ivec2(0x32, 0x2c) >> (gl_VertexID % 6) & 1);
}

void placeAt(vec2 pixel) {
  gl_Position = vec4((2.0 * pixel / canvasSize - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}`;
}
