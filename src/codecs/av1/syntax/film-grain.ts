// 5.9.30

import { inRange, repeat } from '../../../engine/bit-reader.js';
import type { ObuReader } from './obu-reader.js';
import type { SequenceHeader } from './sequence-header.js';

/** The grain of one plane. The offsets that the names of the syntax elements state have been taken off. */
export interface GrainPlane {
  /** The values rise strictly. */
  points: { value: number; scaling: number }[];
  /** Empty if the plane has no grain. Chroma's end with that of luma, if luma has points. */
  ar_coeffs: number[];
  /** Less 128, 128 and 256. They are 0 for luma, and without points. */
  mult: number;
  luma_mult: number;
  offset: number;
}

export interface FilmGrainParams {
  grain_seed: number;
  /** Always three. */
  planes: GrainPlane[];
  chroma_scaling_from_luma: boolean;
  /** 8 to 11 */
  ScalingShift: number;
  ar_coeff_lag: number;
  /** 6 to 9 */
  ar_coeff_shift: number;
  grain_scale_shift: number;
  overlap_flag: boolean;
  clip_to_restricted_range: boolean;
}

/** Gives nothing without apply_grain. `load` gives the grain of a slot, to a frame that may take it over. */
export function readFilmGrain(
  reader: ObuReader,
  { NumPlanes, subsampling_y }: SequenceHeader,
  load: ((slot: number) => FilmGrainParams | undefined) | undefined,
): FilmGrainParams | undefined {
  if (!reader.flag('apply_grain')) return undefined;
  const grain_seed = reader.u('grain_seed', 16);
  if (load && !reader.flag('update_grain')) {
    const loaded = load(reader.u('film_grain_params_ref_idx', 3));
    return loaded && { ...loaded, grain_seed };
  }
  const luma = planeOf(readPoints(reader, 'y', 14));
  const hasLuma = luma.points.length > 0;
  const chroma_scaling_from_luma = NumPlanes > 1 && reader.flag('chroma_scaling_from_luma');
  const hasChromaPoints = NumPlanes > 1 && !chroma_scaling_from_luma && (hasLuma || !subsampling_y);
  const chroma = ['cb', 'cr'].map((name) => ({
    name,
    plane: planeOf(hasChromaPoints ? readPoints(reader, name, 10) : []),
  }));
  const ScalingShift = reader.u('grain_scaling_minus_8', 2) + 8;
  const ar_coeff_lag = reader.u('ar_coeff_lag', 2);
  const numPosLuma = 2 * ar_coeff_lag * (ar_coeff_lag + 1);
  const coefficients = (name: string, count: number): number[] =>
    repeat(count, () => reader.u(`ar_coeffs_${name}_plus_128`, 8) - 128);
  if (hasLuma) luma.ar_coeffs = coefficients('y', numPosLuma);
  for (const { name, plane } of chroma) {
    if (chroma_scaling_from_luma || plane.points.length > 0)
      plane.ar_coeffs = coefficients(name, numPosLuma + Number(hasLuma));
  }
  const ar_coeff_shift = reader.u('ar_coeff_shift_minus_6', 2) + 6;
  const grain_scale_shift = reader.u('grain_scale_shift', 2);
  for (const { name, plane } of chroma) {
    if (plane.points.length === 0) continue;
    plane.mult = reader.u(`${name}_mult`, 8) - 128;
    plane.luma_mult = reader.u(`${name}_luma_mult`, 8) - 128;
    plane.offset = reader.u(`${name}_offset`, 9) - 256;
  }
  return {
    grain_seed,
    planes: [luma, ...chroma.map(({ plane }) => plane)],
    chroma_scaling_from_luma,
    ScalingShift,
    ar_coeff_lag,
    ar_coeff_shift,
    grain_scale_shift,
    overlap_flag: reader.flag('overlap_flag'),
    clip_to_restricted_range: reader.flag('clip_to_restricted_range'),
  };
}

function planeOf(points: GrainPlane['points']): GrainPlane {
  return { points, ar_coeffs: [], mult: 0, luma_mult: 0, offset: 0 };
}

function readPoints(reader: ObuReader, plane: string, max: number): GrainPlane['points'] {
  const name = `point_${plane}_value`;
  let value = -1;
  return repeat(reader.u(`num_${plane}_points`, 4, max), () => {
    value = inRange(name, reader.u(name, 8), value + 1, 255);
    return { value, scaling: reader.u(`point_${plane}_scaling`, 8) };
  });
}
