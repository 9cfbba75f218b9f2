import { chromaShifts } from '../../picture/picture-format.js';
import { isHdr, shownColorSpace } from '../../picture/shown-color.js';
import type { PlanarPicture } from '../drawable.js';
import type { Point, Size } from '../geometry.js';
import type { Uniforms } from '../gl/program.js';
import { TextureUnit } from '../gl/texture.js';
import type { Texture } from '../gl/texture.js';
import { displaySwitches, gamutConversion, rgbConversion } from './color.js';
import type { PlaneTexture } from './plane-texture.js';
import type { PictureSwitches } from './shaders.js';

/** A picture on the GPU, and what the shader must know to read it. */
export interface PictureSource {
  size: Size;
  /** Chroma samples per luma sample. */
  chromaScale: Point;
  switches: PictureSwitches;
  /** What to add where one pixel shows one sample. */
  unscaledSwitches: PictureSwitches;
  uniforms: Uniforms;
}

/** By chroma location: how far a chroma sample lies from the centre of its four luma samples, in luma samples. */
const CHROMA_SITES: Point[] = [
  { x: -0.5, y: 0 },
  { x: 0, y: 0 },
  { x: -0.5, y: -0.5 },
  { x: 0, y: -0.5 },
  { x: -0.5, y: 0.5 },
  { x: 0, y: 0.5 },
];

export function uploadPlanes(textures: PlaneTexture[], picture: PlanarPicture, sizeLimit: number): PictureSource {
  const { planes } = picture;
  const { format, field } = picture.info;
  const [luma, chroma = luma] = planes;
  const isDeep = luma.data.BYTES_PER_ELEMENT === 2;
  const TILED = Math.max(luma.width, luma.height) > sizeLimit;
  const INTEGERS = isDeep || TILED;
  planes.forEach((plane, index) => textures[index].upload(plane, sizeLimit, INTEGERS));
  const shift = chromaShifts(format.chromaFormat);
  const site = (format.chromaFormat === '4:2:0' && CHROMA_SITES[format.chromaLocation]) || CHROMA_SITES[0];
  const colorSpace = shownColorSpace(format, field !== null);
  const { matrix, offset } = rgbConversion(format, colorSpace);
  const CUBIC_CHROMA_ROWS = shift.y > 0 && isDeep;
  return {
    size: luma,
    chromaScale: { x: 1 / (1 << shift.x), y: 1 / (1 << shift.y) },
    switches: { MONOCHROME: planes.length === 1, INTEGERS, TILED, ...displaySwitches(colorSpace) },
    // Tone mapping would magnify the error of repeated chroma.
    unscaledSwitches: isHdr(colorSpace) ? {} : { NEAREST: true, CUBIC_CHROMA_ROWS },
    uniforms: {
      lumaTile: pair(textures[0].tile),
      chromaTile: pair(textures[1].tile),
      chromaSize: pair(chroma),
      chromaOffset: [(-site.x * shift.x) / 2, (-site.y * shift.y) / 2],
      toRgb: matrix,
      zero: offset,
      gamut: gamutConversion(colorSpace),
      luma: TextureUnit.Luma,
      cb: TextureUnit.Cb,
      cr: TextureUnit.Cr,
    },
  };
}

export function uploadVideoFrame(texture: Texture, frame: VideoFrame, sizeLimit: number): PictureSource {
  const { gl } = texture;
  const { width, height } = frame.visibleRect!;
  const size = { width: Math.min(width, sizeLimit), height: Math.min(height, sizeLimit) };
  // Browsers disagree on which of a frame's sizes the texture gets, unless the two are the same.
  const squared = new VideoFrame(frame, { displayWidth: width, displayHeight: height });
  try {
    const image = size.width < width || size.height < height ? shrink(squared, size) : squared;
    texture.select();
    texture.setFilter(gl.LINEAR);
    gl.texImage2D(texture.target, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
  } finally {
    squared.close();
  }
  return {
    size,
    chromaScale: { x: 0, y: 0 },
    switches: { RGBA: true },
    unscaledSwitches: { NEAREST: true },
    uniforms: { rgba: texture.unit },
  };
}

function shrink(frame: VideoFrame, { width, height }: Size): OffscreenCanvas {
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.imageSmoothingQuality = 'high';
  context.drawImage(frame, 0, 0, width, height);
  return canvas;
}

export function pair({ width, height }: Size): number[] {
  return [width, height];
}
