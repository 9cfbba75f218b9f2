/** Every texture has a unit to itself, so binding happens once. */
export enum TextureUnit {
  Luma,
  Cb,
  Cr,
  VideoFrame,
  Blocks,
  Parts,
  Transforms,
  TransformHeights,
  RestorationUnits,
  Column,
  Notes,
  Glyphs,
}

/** A texture of one level. */
export class Texture {
  constructor(
    readonly gl: WebGL2RenderingContext,
    readonly target: GLenum,
    readonly unit: TextureUnit,
  ) {
    this.select();
    gl.bindTexture(target, gl.createTexture());
    gl.texParameteri(target, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.texParameteri(target, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
    this.setFilter(gl.NEAREST);
  }

  /** Needs the texture selected. Integer textures take only `NEAREST`. */
  setFilter(filter: GLenum): void {
    this.gl.texParameteri(this.target, this.gl.TEXTURE_MIN_FILTER, filter);
    this.gl.texParameteri(this.target, this.gl.TEXTURE_MAG_FILTER, filter);
  }

  /** Makes it the texture that uploads go to, from rows that start `stride` texels apart; 0 means without gaps. */
  select(stride = 0): void {
    this.gl.activeTexture(this.gl.TEXTURE0 + this.unit);
    this.gl.pixelStorei(this.gl.UNPACK_ALIGNMENT, 1);
    this.gl.pixelStorei(this.gl.UNPACK_ROW_LENGTH, stride);
  }
}
