import type { ColorSpace, PictureFormat } from '../../codec/picture-format.js';

/** RGB from 0 to 1 is `matrix · (samples − offset)`. The matrix is listed column by column. */
export interface RgbConversion {
  matrix: number[];
  offset: number[];
}

/** The shares of red and blue in luma (H.273 Table 4). */
const LUMA_WEIGHTS = {
  bt709: [0.2126, 0.0722],
  bt470bg: [0.299, 0.114],
  smpte170m: [0.299, 0.114],
  'bt2020-ncl': [0.2627, 0.0593],
};

/** The planes of an RGB stream are green, blue and red. */
const GBR_COLUMNS = [
  [0, 1, 0],
  [0, 0, 1],
  [1, 0, 0],
];

// From linear light in other primaries to BT.709's, column by column.
const FROM_BT2020 = [1.6605, -0.1246, -0.0182, -0.5876, 1.1329, -0.1006, -0.0728, -0.0083, 1.1187];
const FROM_DISPLAY_P3 = [1.2249, -0.0421, -0.0196, -0.2249, 1.0421, -0.0786, 0, 0, 1.0983];
const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];

function isHdr({ transfer }: ColorSpace): boolean {
  return transfer === 'pq' || transfer === 'hlg';
}

export function rgbConversion({ colorSpace, chromaFormat, bitDepth, chromaBitDepth }: PictureFormat): RgbConversion {
  const matrix = matrixOf(colorSpace, chromaFormat);
  const isRgb = matrix === 'rgb';
  // ffmpeg writes and reads RGB and 8-bit grey as full range whatever the stream's flag says.
  const fullRange = colorSpace.fullRange || isRgb || (chromaFormat === '4:0:0' && bitDepth === 8);
  const chroma = (isRgb ? lumaRange : chromaRange)(chromaBitDepth, fullRange);
  const ranges = [lumaRange(bitDepth, fullRange), chroma, chroma];
  const columns = isRgb ? GBR_COLUMNS : yCbCrColumns(LUMA_WEIGHTS[matrix]);
  return {
    matrix: columns.flatMap((column, plane) => column.map((share) => share / ranges[plane].span)),
    offset: ranges.map(({ zero }) => zero),
  };
}

/** The matrix that takes an HDR picture's linear light to the display's primaries. */
export function gamutConversion({ primaries }: ColorSpace): number[] {
  if (primaries === 'bt2020' || primaries === null) return FROM_BT2020;
  return primaries === 'smpte432' ? FROM_DISPLAY_P3 : IDENTITY;
}

/** Like ffmpeg, takes a stream that names no matrix for BT.601 at any size. */
function matrixOf(space: ColorSpace, chromaFormat: PictureFormat['chromaFormat']): NonNullable<ColorSpace['matrix']> {
  const isUsable = space.matrix !== 'rgb' || chromaFormat === '4:4:4';
  return (isUsable && space.matrix) || (isHdr(space) ? 'bt2020-ncl' : 'smpte170m');
}

function yCbCrColumns([red, blue]: number[]): number[][] {
  const green = 1 - red - blue;
  return [
    [1, 1, 1],
    [0, (-2 * blue * (1 - blue)) / green, 2 * (1 - blue)],
    [2 * (1 - red), (-2 * red * (1 - red)) / green, 0],
  ];
}

function lumaRange(depth: number, full: boolean): { zero: number; span: number } {
  return full ? { zero: 0, span: 2 ** depth - 1 } : { zero: 16 << (depth - 8), span: 219 << (depth - 8) };
}

function chromaRange(depth: number, full: boolean): { zero: number; span: number } {
  return { zero: 128 << (depth - 8), span: full ? 2 ** depth - 1 : 224 << (depth - 8) };
}
