// What the values of syntax elements mean, where their names do not say it.

import { colorSpaceOf, sampleAspectRatio, transferName } from '../video-signal.js';
import type { SyntaxNode } from '../syntax-node.js';

/** `other` gives an element that was read before. */
export type Meaning = (value: number, other: (name: string) => number) => string | null | undefined;

export const oneOf =
  (...names: string[]): Meaning =>
  (value) =>
    names[value];
const rounded = (value: number): number => Number(value.toFixed(3));
export const rate =
  (tick: string): Meaning =>
  (scale, other) =>
    other(tick) > 0 ? `${rounded(scale / other(tick))} ticks a second` : undefined;
const depth: Meaning = (minus8) => `${minus8 + 8} bits`;
export const nits: Meaning = (value) => `${value} cd/m²`;
const fineNits: Meaning = (value) => `${value / 10_000} cd/m²`;
const chromaticity: Meaning = (value) => String(value / 50_000);

export type Meanings = Record<string, Meaning>;

/** Of the elements that several codecs share. */
const MEANINGS: Meanings = {
  chroma_format_idc: oneOf('4:0:0', '4:2:0', '4:2:2', '4:4:4'),
  bit_depth_luma_minus8: depth,
  bit_depth_chroma_minus8: depth,
  log2_max_pic_order_cnt_lsb_minus4: (value) => `wraps at ${2 ** (value + 4)}`,
  aspect_ratio_idc: (idc) => (idc >= 1 && idc <= 16 ? `${rounded(sampleAspectRatio(idc, 0, 0))}:1` : undefined),
  video_format: oneOf('component', 'PAL', 'NTSC', 'SECAM', 'MAC', 'unspecified'),
  video_full_range_flag: oneOf('limited range', 'full range'),
  colour_primaries: (code) => colorSpaceOf(code, code, code, false).primaries,
  transfer_characteristics: transferName,
  preferred_transfer_characteristics: transferName,
  matrix_coeffs: (code) => colorSpaceOf(code, code, code, false).matrix,
  display_primaries_x: chromaticity,
  display_primaries_y: chromaticity,
  white_point_x: chromaticity,
  white_point_y: chromaticity,
  max_display_mastering_luminance: fineNits,
  min_display_mastering_luminance: fineNits,
  max_content_light_level: nits,
  max_pic_average_light_level: nits,
  ambient_illuminance: (value) => `${value / 10_000} lux`,
  anticlockwise_rotation: (value) => `${rounded((360 * value) / 2 ** 16)}°`,
};

export function withMeanings(fields: SyntaxNode[], ofCodec: Meanings): SyntaxNode[] {
  const other = (name: string): number => Number(fields.find((field) => field.name === name)?.value);
  return fields.map((field) => {
    if (field.children) return { ...field, children: withMeanings(field.children, ofCodec) };
    const note = typeof field.value === 'number' && (ofCodec[field.name] ?? MEANINGS[field.name])?.(field.value, other);
    return note ? { ...field, note } : field;
  });
}
