import { isPlanar, shapeOf } from '../drawable.js';
import type { Drawable } from '../drawable.js';
import { samplesPerPixel, toLuma } from '../geometry.js';
import type { Point } from '../geometry.js';
import type { ProgramCache } from '../gl/program.js';
import { Texture, TextureUnit } from '../gl/texture.js';
import type { Scene } from '../scene.js';
import { PlaneTexture } from './plane-texture.js';
import { pictureShaders } from './shaders.js';
import { pair, uploadPlanes, uploadVideoFrame } from './sources.js';
import type { PictureSource } from './sources.js';

/** A pixel that covers more samples than this along a side averages the middle of them, or the GPU might time out. */
const MAX_SPAN = 64;

/** Up to this many samples a pixel, plain interpolation is sharper and quicker, and misses no sample. */
const MAX_BILINEAR_SPAN = 1.3;

/** Zoomed in to this many samples a pixel, they show as squares. */
const MAX_SQUARE_SPAN = 0.5;

const MAX_UNROLLED_TAPS = 4;

/** In rows of the field. Moving each field to where its rows lie in the frame keeps still things from bobbing. */
const FIELD_OFFSETS = { top: 0.25, bottom: -0.25 };

/** Draws the picture: scaling and colour conversion in one pass. */
export class PicturePass {
  readonly #planes: PlaneTexture[];
  readonly #rgba: Texture;
  readonly #sources = new WeakMap<Drawable, PictureSource | undefined>();
  #uploaded: PictureSource | undefined;

  constructor(
    readonly programs: ProgramCache,
    readonly sizeLimit: number,
  ) {
    const { gl } = programs;
    this.#planes = [TextureUnit.Luma, TextureUnit.Cb, TextureUnit.Cr].map((unit) => new PlaneTexture(gl, unit));
    this.#rgba = new Texture(gl, gl.TEXTURE_2D, TextureUnit.VideoFrame);
  }

  draw(scene: Scene, saturation: number): void {
    const uploaded = this.#upload(scene.picture);
    if (!uploaded) return;
    const { size, chromaScale, uniforms, ...source } = uploaded;
    const { visibleRect } = shapeOf(scene.picture);
    const scale = { x: size.width / visibleRect.width, y: size.height / visibleRect.height };
    const perPixel = samplesPerPixel(scene.placement);
    const span = [perPixel.x * scale.x, perPixel.y * scale.y];
    const isUnscaled = span.every((samples) => Math.abs(samples - 1) < 1e-9);
    const lumaSpan = span.map(filterSpan);
    const chromaSpan = [span[0] * chromaScale.x, span[1] * chromaScale.y].map(filterSpan);

    const NEAREST = scene.view.zoom > 1 && Math.max(perPixel.x, perPixel.y) <= MAX_SQUARE_SPAN;
    const firstField = isPlanar(scene.picture) ? scene.picture.info.firstField : undefined;
    // Earlier stages are looked at for their samples.
    const DEINTERLACE = firstField && scene.view.deinterlace && scene.staged?.stage === 'output';
    const switches = Object.entries({
      ...source.switches,
      NEAREST,
      DEINTERLACE,
      ...(isUnscaled && source.unscaledSwitches),
    });
    const variant = [switches.flatMap(([name, on]) => (on ? name : [])), taps(lumaSpan), taps(chromaSpan)] as const;
    const field = !isUnscaled && !NEAREST && isPlanar(scene.picture) && scene.picture.info.field;
    const corner = { x: visibleRect.x, y: visibleRect.y - (field ? FIELD_OFFSETS[field] : 0) };
    this.programs
      .get(variant.join(' '), () => pictureShaders(...variant))
      .draw(3, {
        ...uniforms,
        pixelToSample: pixelToSample(scene, corner, scale),
        lumaSize: pair(size),
        chromaScale: [chromaScale.x, chromaScale.y],
        lumaSpan,
        chromaSpan,
        saturation,
        firstLine: Number(firstField === 'bottom'),
      });
  }

  #upload(picture: Drawable): PictureSource | undefined {
    if (!this.#uploaded || this.#sources.get(picture) !== this.#uploaded) {
      this.#uploaded = isPlanar(picture)
        ? uploadPlanes(this.#planes, picture, this.sizeLimit)
        : picture.frame && uploadVideoFrame(this.#rgba, picture.frame, this.sizeLimit);
      this.#sources.set(picture, this.#uploaded);
    }
    return this.#uploaded;
  }
}

function filterSpan(samples: number): number {
  return samples <= MAX_BILINEAR_SPAN ? 1 : Math.min(samples, MAX_SPAN);
}

function taps(span: number[]): number | undefined {
  // An area that starts within a sample reaches into one more.
  const count = Math.ceil(Math.max(...span)) + 1;
  return count <= MAX_UNROLLED_TAPS ? count : undefined;
}

/** The affine map from `gl_FragCoord`, which runs upwards, to a position in the texture. */
function pixelToSample({ placement, size }: Scene, corner: Point, scale: Point): number[] {
  const origin = toLuma(placement, { x: 0, y: size.height });
  const right = toLuma(placement, { x: 1, y: size.height });
  const up = toLuma(placement, { x: 0, y: size.height - 1 });
  const difference = (to: Point, from: Point): number[] => [(to.x - from.x) * scale.x, (to.y - from.y) * scale.y];
  return [...difference(right, origin), ...difference(up, origin), ...difference(origin, corner)];
}
