/** Every texture has a unit to itself, so binding happens once. */
export enum TextureUnit {
  Luma,
  Cb,
  Cr,
  VideoFrame,
  Blocks,
  Parts,
  Transforms,
}

/** A texture that shaders read with `texelFetch`. */
export class Texture {
  constructor(
    readonly gl: WebGL2RenderingContext,
    readonly target: GLenum,
    readonly unit: TextureUnit,
  ) {
    this.select();
    gl.bindTexture(target, gl.createTexture());
    gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  }

  /** Makes it the texture that uploads go to, from rows that start `stride` texels apart; 0 means without gaps. */
  select(stride = 0): void {
    this.gl.activeTexture(this.gl.TEXTURE0 + this.unit);
    this.gl.pixelStorei(this.gl.UNPACK_ALIGNMENT, 1);
    this.gl.pixelStorei(this.gl.UNPACK_ROW_LENGTH, stride);
  }
}
