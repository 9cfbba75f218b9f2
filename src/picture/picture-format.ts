export type ChromaFormat = '4:0:0' | '4:2:0' | '4:2:2' | '4:4:0' | '4:4:4';

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A colour space by WebCodecs' names; `null` where the stream does not say. */
export interface ColorSpace {
  primaries: 'bt709' | 'bt470bg' | 'smpte170m' | 'bt2020' | 'smpte432' | null;
  transfer: 'bt709' | 'smpte170m' | 'iec61966-2-1' | 'linear' | 'pq' | 'hlg' | null;
  matrix: 'rgb' | 'bt709' | 'bt470bg' | 'smpte170m' | 'bt2020-ncl' | null;
  fullRange: boolean;
}

/** What the pictures of one sequence have in common. */
export interface PictureFormat {
  /** The size before cropping, to which block positions refer. */
  codedWidth: number;
  codedHeight: number;
  /** The part of the coded picture that the planes hold. */
  visibleRect: Rect;
  chromaFormat: ChromaFormat;
  bitDepth: number;
  chromaBitDepth: number;
  colorSpace: ColorSpace;
  /** Chroma siting as in H.273: 0 left, 1 centre, 2 top left, 3 top, 4 bottom left, 5 bottom. */
  chromaLocation: number;
  /** The width of a sample over its height. */
  pixelAspectRatio: number;
}

/** One colour component, cropped. */
export interface Plane {
  /** Two bytes a sample, unscaled, if any plane of the picture is deeper than 8 bits. */
  data: Uint8Array | Uint16Array;
  width: number;
  height: number;
  /** Samples from one row to the next. */
  stride: number;
}

export function bytesPerSample(format: PictureFormat): 1 | 2 {
  return format.bitDepth > 8 || (format.chromaFormat !== '4:0:0' && format.chromaBitDepth > 8) ? 2 : 1;
}

/** How many bits luma positions shift right to become chroma positions. */
export function chromaShifts(chromaFormat: ChromaFormat): { x: number; y: number } {
  return {
    x: chromaFormat === '4:2:0' || chromaFormat === '4:2:2' ? 1 : 0,
    y: chromaFormat === '4:2:0' || chromaFormat === '4:4:0' ? 1 : 0,
  };
}

/** The visible part of each plane, in that plane's samples. */
export function planeRects({ visibleRect: luma, chromaFormat }: PictureFormat): Rect[] {
  if (chromaFormat === '4:0:0') return [luma];
  const shift = chromaShifts(chromaFormat);
  const chroma = {
    x: luma.x >> shift.x,
    y: luma.y >> shift.y,
    width: (luma.width + shift.x) >> shift.x,
    height: (luma.height + shift.y) >> shift.y,
  };
  return [luma, chroma, chroma];
}

/** The size of a picture's cropped planes laid end to end, as `Picture.copyTo` writes them. */
export function packedByteLength(format: PictureFormat): number {
  return planeRects(format).reduce((sum, { width, height }) => sum + width * height, 0) * bytesPerSample(format);
}

/** Views of the planes in a buffer that `Picture.copyTo` filled. */
export function packedPlanes(format: PictureFormat, buffer: ArrayBuffer): Plane[] {
  const Samples = bytesPerSample(format) === 2 ? Uint16Array : Uint8Array;
  let offset = 0;
  return planeRects(format).map(({ width, height }) => {
    const data = new Samples(buffer, offset, width * height);
    offset += data.byteLength;
    return { data, width, height, stride: width };
  });
}

/** The size in square pixels, before any turning. As in `<video>`, no side shrinks. A field shows as high as its frame. */
export function displaySize(visible: Rect, pixelAspectRatio: number, isField: boolean): Pick<Rect, 'width' | 'height'> {
  return {
    width: Math.round(visible.width * Math.max(pixelAspectRatio, 1)),
    height: Math.round((visible.height * (isField ? 2 : 1)) / Math.min(pixelAspectRatio, 1)),
  };
}

/** Fills in from a container what the stream leaves unspecified. */
export function withColorSpaceDefaults(
  format: PictureFormat,
  defaults: VideoColorSpaceInit | undefined,
): PictureFormat {
  if (!defaults) return format;
  const { primaries, transfer, matrix, fullRange } = format.colorSpace;
  const saysNothing = !primaries && !transfer && !matrix && !fullRange;
  const colorSpace: ColorSpace = {
    primaries: primaries ?? defaults.primaries ?? null,
    transfer: transfer ?? defaults.transfer ?? null,
    matrix: matrix ?? defaults.matrix ?? null,
    fullRange: saysNothing ? (defaults.fullRange ?? false) : fullRange,
  };
  return { ...format, colorSpace };
}
