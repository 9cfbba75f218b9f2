import type { ProgramCache, ShaderSources } from '../gl/program.js';
import { glslTables, TableTexture } from '../gl/table-texture.js';
import { Texture, TextureUnit } from '../gl/texture.js';
import type { Scene } from '../scene.js';
import { glyphSize, NoteField } from './sketch.js';
import { sketchOf } from './sketch-of.js';

const ATLAS_COLUMNS = 16;

function shaders(textureWidth: number): ShaderSources {
  const vertex = /* glsl */ `
uniform highp isampler2D table;
out vec2 inAtlas;
flat out vec4 color;
flat out int glyph;
${glslTables(textureWidth)}

int field(int index) {
  return fetch(table, gl_VertexID / 6 * ${NoteField.Count} + index);
}

void main() {
  vec2 size = vec2(field(${NoteField.Width}), field(${NoteField.Height}));
  vec3 rgb = vec3(ivec3(field(${NoteField.Color})) >> ivec3(16, 8, 0) & 255) / 255.0;
  color = vec4(rgb, 1.0) * float(field(${NoteField.Alpha})) / 255.0;
  glyph = field(${NoteField.Glyph});
  inAtlas = size * (vec2(glyph % ${ATLAS_COLUMNS}, glyph / ${ATLAS_COLUMNS}) + corner());
  placeAt(vec2(field(${NoteField.X}), field(${NoteField.Y})) + size * corner());
}`;
  const fragment = /* glsl */ `
uniform highp sampler2D atlas;
in vec2 inAtlas;
flat in vec4 color;
flat in int glyph;
out vec4 premultiplied;

void main() {
  premultiplied = glyph == 0 ? color : color * texelFetch(atlas, ivec2(inAtlas), 0).a;
}`;
  return { vertex, fragment };
}

/** Every printable ASCII character, in the cell of its code. */
function drawAtlas(pixelRatio: number): HTMLCanvasElement {
  const { width, height } = glyphSize(pixelRatio);
  const canvas = Object.assign(document.createElement('canvas'), { width: ATLAS_COLUMNS * width, height: 8 * height });
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.font = `600 ${11 * pixelRatio}px ui-monospace, Menlo, Consolas, monospace`;
  context.textAlign = 'center';
  for (let code = 0x21; code < 0x7f; code++) {
    const baseline = Math.floor(code / ATLAS_COLUMNS) * height + Math.round(0.78 * height);
    context.fillText(String.fromCharCode(code), ((code % ATLAS_COLUMNS) + 0.5) * width, baseline, width);
  }
  return canvas;
}

/** Draws a sketch in one call. */
export class NotePass {
  readonly #table: TableTexture;
  readonly #atlas: Texture;
  #atlasRatio = 0;

  constructor(
    readonly programs: ProgramCache,
    sizeLimit: number,
  ) {
    this.#table = new TableTexture(programs.gl, TextureUnit.Notes, sizeLimit);
    this.#atlas = new Texture(programs.gl, programs.gl.TEXTURE_2D, TextureUnit.Glyphs);
  }

  draw(scene: Scene): void {
    const { rows } = sketchOf(scene);
    const { size, pixelRatio } = scene;
    if (rows.length === 0) return;
    if (this.#atlasRatio !== pixelRatio) {
      const { gl, target } = this.#atlas;
      this.#atlas.select();
      gl.texImage2D(target, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, drawAtlas(pixelRatio));
      this.#atlasRatio = pixelRatio;
    }
    this.#table.upload(new Int32Array(rows));
    this.programs
      .get('notes', () => shaders(this.#table.width))
      .draw((6 * rows.length) / NoteField.Count, {
        table: this.#table.unit,
        atlas: this.#atlas.unit,
        canvasSize: [size.width, size.height],
      });
  }
}
