import { MvVideoError } from '../base/errors.js';
import { ProgramCache } from './gl/program.js';
import { loaded } from './layers/catalog.js';
import { LayerPass } from './layers/layer-pass.js';
import type { NotePass } from './notes/note-pass.js';
import { PicturePass } from './picture/picture-pass.js';
import type { Scene } from './scene.js';

const CONTEXT_OPTIONS: WebGLContextAttributes = { antialias: false, depth: false };

/** Paints scenes on one canvas with one WebGL context. After a loss of the context it takes a new painter. */
export class Painter {
  /** The longest side of a texture or of the canvas. */
  readonly sizeLimit: number;
  readonly #gl: WebGL2RenderingContext;
  readonly #picture: PicturePass;
  readonly #layers: LayerPass;
  #notes: NotePass | undefined;

  constructor(readonly canvas: HTMLCanvasElement) {
    const gl = canvas.getContext('webgl2', CONTEXT_OPTIONS);
    if (!gl) {
      const remedy = 'Turn on hardware acceleration in the browser, or use a newer one.';
      throw new MvVideoError('unsupported-browser', `Showing video needs WebGL2, which is not available. ${remedy}`);
    }
    this.#gl = gl;
    this.sizeLimit = gl.getParameter(gl.MAX_TEXTURE_SIZE);
    const programs = new ProgramCache(gl);
    this.#picture = new PicturePass(programs, this.sizeLimit);
    this.#layers = new LayerPass(programs, this.sizeLimit);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  get isLost(): boolean {
    return this.#gl.isContextLost();
  }

  /** Returns false if the context is lost. */
  paint(scene: Scene): boolean {
    try {
      if (!this.isLost) this.#draw(scene);
    } catch (error) {
      if (!this.isLost) throw error;
    }
    return !this.isLost;
  }

  /** Frees the context now: left to the garbage collector, it would go on counting towards the page's limit. */
  dispose(): void {
    if (!this.isLost) this.#gl.getExtension('WEBGL_lose_context')?.loseContext();
  }

  #draw(scene: Scene): void {
    const gl = this.#gl;
    const { width, height } = scene.size;
    if (this.canvas.width !== width) this.canvas.width = width;
    if (this.canvas.height !== height) this.canvas.height = height;
    gl.viewport(0, 0, width, height);
    gl.disable(gl.SCISSOR_TEST);
    gl.clear(gl.COLOR_BUFFER_BIT);

    // Clips the picture's triangle, and blocks and arrows that reach beyond the crop.
    const { inSight } = scene;
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(inSight.x, height - inSight.y - inSight.height, inSight.width, inSight.height);

    const { blocks } = scene.picture;
    gl.disable(gl.BLEND);
    // Under a fill the picture turns grey, so that the only hues are the layer's.
    this.#picture.draw(scene, blocks && scene.layers.some(({ kind }) => kind === 'fill') ? 0 : 1);
    gl.enable(gl.BLEND);
    if (blocks) for (const layer of scene.layers) this.#layers.draw(layer, blocks, scene);
    this.#notes ??= loaded.NotePass && new loaded.NotePass(this.#layers.programs, this.sizeLimit);
    this.#notes?.draw(scene);
  }
}
