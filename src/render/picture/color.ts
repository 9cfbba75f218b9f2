import type { PictureFormat } from '../../picture/picture-format.js';
import type { CompleteColorSpace } from '../../picture/shown-color.js';
import type { PictureSwitches } from './shaders.js';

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

const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/**
 * From linear light in other primaries to BT.709's, column by column. Those of SMPTE 170M count as BT.709's, as on a
 * browser's canvas: encoders write them for any small picture.
 */
const TO_BT709: Partial<Record<CompleteColorSpace['primaries'], number[]>> = {
  bt2020: [1.6605, -0.1246, -0.0182, -0.5876, 1.1329, -0.1006, -0.0728, -0.0083, 1.1187],
  smpte432: [1.2249, -0.0421, -0.0196, -0.2249, 1.0421, -0.0786, 0, 0, 1.0983],
  bt470bg: [1.044, 0, 0, -0.044, 1, 0.0118, 0, 0, 0.9882],
};

export function rgbConversion(
  { bitDepth, chromaBitDepth }: PictureFormat,
  { matrix, fullRange }: CompleteColorSpace,
): RgbConversion {
  const isRgb = matrix === 'rgb';
  const chroma = (isRgb ? lumaRange : chromaRange)(chromaBitDepth, fullRange);
  const ranges = [lumaRange(bitDepth, fullRange), chroma, chroma];
  const columns = isRgb ? GBR_COLUMNS : yCbCrColumns(LUMA_WEIGHTS[matrix]);
  return {
    matrix: columns.flatMap((column, plane) => column.map((share) => share / ranges[plane].span)),
    offset: ranges.map(({ zero }) => zero),
  };
}

/** The matrix that takes a picture's linear light to the display's primaries. */
export function gamutConversion({ primaries }: CompleteColorSpace): number[] {
  return TO_BT709[primaries] ?? IDENTITY;
}

/** How the shader gets from a picture's signals to the display's. With no switch on, they are the same. */
export function displaySwitches({ primaries, transfer }: CompleteColorSpace): PictureSwitches {
  if (transfer === 'pq') return { PQ: true };
  if (transfer === 'hlg') return { HLG: true };
  return transfer === 'linear' ? { LINEAR: true } : { OTHER_PRIMARIES: primaries in TO_BT709 };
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
