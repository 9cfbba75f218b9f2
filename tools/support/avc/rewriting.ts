// Makes H.264 that x264 cannot write, by changing the headers of what it can. Bits are strings of 0 and 1.
import { isSlice, NalType, parseNalUnit, payloadReader } from '../../../src/codecs/avc/syntax/nal-unit.js';
import type { NalUnit } from '../../../src/codecs/avc/syntax/nal-unit.js';
import { ParameterSets } from '../../../src/codecs/avc/syntax/parameter-sets.js';
import { parsePps } from '../../../src/codecs/avc/syntax/pps.js';
import { parseSlice } from '../../../src/codecs/avc/syntax/slice-header.js';
import { readSps } from '../../../src/codecs/avc/syntax/sps.js';
import type { SyntaxTrace } from '../../../src/engine/bit-reader.js';
import { splitAnnexB, unescapeNal } from '../../../src/codecs/nal/nal-framing.js';
import { escapeBytes, frameNalUnits } from '../../../src/encoder/syntax/nal-writer.js';

const u = (width: number, value: number): string => value.toString(2).padStart(width, '0');
const ue = (value: number): string => u(2 * (value + 1).toString(2).length - 1, value + 1);
const se = (value: number): string => ue(value > 0 ? 2 * value - 1 : -2 * value);

function bitsOf({ bytes }: NalUnit): string {
  return Array.from(unescapeNal(bytes).data, (byte) => u(8, byte)).join('');
}

function unitOf(...pieces: string[]): Uint8Array {
  const bytes =
    pieces
      .join('')
      .replace(/0+$/, '')
      .match(/.{1,8}/g) ?? [];
  return escapeBytes(Uint8Array.from(bytes, (byte) => parseInt(byte.padEnd(8, '0'), 2)));
}

/** Where the syntax elements that `parse` reads start, by name, and where the last one ends. */
function placesIn(parse: (trace: SyntaxTrace) => unknown): Record<string, number> {
  const places: Record<string, number> = {};
  parse((name, _, start, end) => Object.assign(places, { [name]: start, end }));
  return places;
}

function placesInSps(sps: NalUnit): Record<string, number> {
  return placesIn((trace) => readSps(payloadReader(sps, trace)));
}

function splice(nal: NalUnit, start: number, end: number, elements: string[]): Uint8Array {
  return unitOf(bitsOf(nal).slice(0, start), ...elements, bitsOf(nal).slice(end));
}

/** Relabels a stream of the profile High 4:4:4 Predictive. */
export function withTwelveBits(stream: Uint8Array): Uint8Array {
  const relabel = (nal: NalUnit): Uint8Array => {
    if (nal.nal_unit_type !== NalType.SPS) return nal.bytes;
    const places = placesInSps(nal);
    return splice(nal, places.bit_depth_luma_minus8, places.qpprime_y_zero_transform_bypass_flag, [ue(4), ue(4)]);
  };
  return frameNalUnits(splitAnnexB(stream).map(parseNalUnit).map(relabel), 'start-code');
}

interface Plane {
  /** 4:0:0 at 8 bits, with CABAC. */
  stream: Uint8Array;
  /** Every entry of its scaling lists. */
  weight: number;
}

/** One stream with separate_colour_plane_flag, from three that agree in their parameter sets but for the weights. */
export function joinColourPlanes(planes: Plane[]): Uint8Array {
  const units = planes.map(({ stream }) => splitAnnexB(stream).map(parseNalUnit));
  const [sps, pps] = units[0];
  const inSps = placesInSps(sps);
  const newSps = splice(sps, inSps.chroma_format_idc, inSps.bit_depth_luma_minus8, [ue(3), '1']).with(1, 244);
  const inPps = placesIn((trace) => parsePps(pps, readSps(payloadReader(sps)), trace));
  const weights = [0, 1, 2, 0, 1, 2, 0, 0, 1, 1, 2, 2].map((plane) => planes[plane].weight);
  const lists = ['1', ...weights.map((weight) => `1${se(weight - 8)}${se(-weight)}`)];
  const newPps = splice(pps, inPps.pic_scaling_matrix_present_flag, inPps.second_chroma_qp_index_offset, lists);
  const pictures = units.map(picturesOfPlane);
  const slices = pictures[0].flatMap((_, index) => pictures.flatMap((ofPlane) => ofPlane[index]));
  return frameNalUnits([newSps, newPps, ...slices], 'start-code');
}

/** The slices of each picture, with colour_plane_id. */
function picturesOfPlane([sps, pps, ...rest]: NalUnit[], plane: number): Uint8Array[][] {
  const sets = new ParameterSets();
  for (const set of [sps, pps]) sets.add(set);
  const pictures: Uint8Array[][] = [];
  for (const nal of rest.filter(({ nal_unit_type }) => isSlice(nal_unit_type))) {
    const { first_mb_in_slice, dataBitOffset } = parseSlice(nal, sets);
    const { frame_num, end } = placesIn((trace) => parseSlice(nal, sets, trace));
    const bits = bitsOf(nal);
    const header = bits.slice(0, frame_num) + u(2, plane) + bits.slice(frame_num, end);
    if (first_mb_in_slice === 0) pictures.push([]);
    pictures.at(-1)?.push(unitOf(header.padEnd(8 * Math.ceil(header.length / 8), '1'), bits.slice(dataBitOffset)));
  }
  return pictures;
}
