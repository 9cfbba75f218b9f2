import { FieldRecorder, totalBits } from '../../analysis/field-recorder.js';
import { oneOf, withMeanings } from '../../analysis/meanings.js';
import type { Meaning, Meanings } from '../../analysis/meanings.js';
import { gatherArrays, nest } from '../../analysis/nesting.js';
import type { Structures } from '../../analysis/nesting.js';
import { placed } from '../../analysis/places.js';
import { unlessDamaged } from '../../plain-track.js';
import { frameSyntaxReader, slotsText } from '../../superblock/analysis/syntax-reader.js';
import type { DescribedUnit } from '../../superblock/analysis/syntax-reader.js';
import type { OpenSyntaxReader, SyntaxNode } from '../../syntax-node.js';
import { parseCompressedHeader } from '../syntax/compressed-header.js';
import { FrameHeaderParser, frameTypeOf } from '../syntax/frame-header.js';
import type { FrameHeader } from '../syntax/frame-header.js';
import { framesOf, indexBytesOf, parseSuperframeIndex } from '../syntax/superframe.js';
import { tilesOf } from '../syntax/tiles.js';

const samples: Meaning = (minus1) => `${minus1 + 1} samples`;

const MEANINGS: Meanings = {
  frame_type: oneOf('key', 'not key'),
  ten_or_twelve_bit: oneOf('10 bits', '12 bits'),
  color_space: oneOf('unknown', 'BT.601', 'BT.709', 'SMPTE 170', 'SMPTE 240', 'BT.2020', 'reserved', 'sRGB'),
  color_range: oneOf('limited range', 'full range'),
  reset_frame_context: oneOf('none', 'none', 'this context', 'all contexts'),
  refresh_frame_flags: slotsText,
  frame_width_minus_1: samples,
  frame_height_minus_1: samples,
  render_width_minus_1: samples,
  render_height_minus_1: samples,
  raw_interpolation_filter: oneOf('smooth', 'regular', 'sharp', 'bilinear'),
  segmentation_abs_or_delta_update: oneOf('added', 'absolute'),
  tx_mode: oneOf('only 4x4', 'up to 8x8', 'up to 16x16', 'up to 32x32'),
};

const HEADER_STRUCTURES: Structures = [
  ['color_config', /^(ten_or_twelve|color_|subsampling_)/],
  ['frame_size', /^(found_ref|frame_(width|height)_|render_)/],
  ['loop_filter_params', /^(loop_filter_|update_(ref|mode)_delta)/],
  ['quantization_params', /^(base_q_idx|delta_)/],
  ['segmentation_params', /^(segmentation_|prob_coded|feature_)/],
  ['tile_info', /tile_(cols|rows)_log2$/],
];

const PROBABILITY_STRUCTURES: Structures = [
  ['tx_mode_probs', /^tx_probs/],
  ['read_coef_probs', /^(update_probs|coef_probs)/],
  ['read_inter_mode_probs', /^inter_mode_probs/],
  ['read_y_mode_probs', /^y_mode_probs/],
  ['read_partition_probs', /^partition_probs/],
  ['mv_probs', /^mv_/],
];

export const openSyntaxReader: OpenSyntaxReader = () => {
  const parser = new FrameHeaderParser();
  return frameSyntaxReader<FrameHeaderParser>({
    parser,
    pass(data) {
      let slots = 0;
      for (const frame of framesIn(data, new FieldRecorder())) {
        const header = unlessDamaged(() => parser.parse(frame));
        if (header && !header.show_existing_frame) slots |= header.refresh_frame_flags;
      }
      return slots;
    },
    describe(data, fork) {
      const index = new FieldRecorder();
      const units = framesIn(data, index).map((frame) => describeFrame(frame, fork));
      const bytes = data.subarray(data.length - indexBytesOf(data));
      if (bytes.length === 0) return units;
      const note = `${parseSuperframeIndex(bytes, index.trace).length} frames`;
      const children = gatherArrays(index.fields, /^frame_sizes/);
      return [...units, { node: placed({ name: 'superframe_index', note, problem: index.problem, children }, bytes) }];
    },
  });
};

/** Up to any damage, which `recorder` notes. */
function framesIn(data: Uint8Array, recorder: FieldRecorder): Uint8Array[] {
  const frames: Uint8Array[] = [];
  recorder.attempt(() => {
    for (const frame of framesOf(data)) frames.push(frame);
  });
  return frames;
}

function describeFrame(frame: Uint8Array, parser: FrameHeaderParser): DescribedUnit {
  const plain = new FieldRecorder();
  const header = plain.attempt(() => parser.parse(frame, plain.trace));
  const children = [structureOf('uncompressed_header', withSigns(plain.fields), HEADER_STRUCTURES)];
  const nodeOf = (note: string | undefined, problem: string | undefined): SyntaxNode =>
    placed({ name: 'frame', note, problem, children }, frame);
  if (!header) return { node: nodeOf(undefined, plain.problem) };
  if (header.show_existing_frame) {
    const shownSlot = header.frame_to_show_map_idx;
    return { node: nodeOf(`shows slot ${shownSlot}`, undefined), shownSlot };
  }
  const compressed = new FieldRecorder();
  compressed.attempt(() => parseCompressedHeader(frame, header, compressed.trace));
  children.push(structureOf('compressed_header', compressed.fields, PROBABILITY_STRUCTURES), tilesNode(frame, header));
  const { show_frame, size, quantization, refresh_frame_flags } = header;
  const kind = `${show_frame ? '' : 'hidden '}${frameTypeOf(header)} frame`;
  const note = `${kind} · ${size.FrameWidth}x${size.FrameHeight} · Q index ${quantization.base_q_idx}`;
  return { node: nodeOf(note, compressed.problem), refreshedSlots: refresh_frame_flags };
}

function structureOf(name: string, fields: SyntaxNode[], structures: Structures): SyntaxNode {
  return { name, bits: totalBits(fields), children: nest(withMeanings(fields, MEANINGS), structures) };
}

/** Makes one element of a magnitude and its sign, as s(n) is. */
function withSigns(fields: SyntaxNode[]): SyntaxNode[] {
  return fields.flatMap((field, at) => {
    const next = fields.at(at + 1);
    if (field.name === 'sign') return [];
    if (next?.name !== 'sign') return field;
    return { ...field, value: next.value ? 0 - Number(field.value) : field.value, bits: totalBits([field, next]) };
  });
}

function tilesNode(frame: Uint8Array, header: FrameHeader): SyntaxNode {
  const children = tilesOf(frame, header).map(({ data }, index) => ({
    name: `tile data[${index}]`,
    note: `${data.length} bytes`,
    bits: 8 * data.length,
    start: 8 * (data.byteOffset - frame.byteOffset),
  }));
  const note = `${1 << header.tile_cols_log2} across, ${1 << header.tile_rows_log2} down`;
  return { name: 'decode_tiles', note, bits: totalBits(children), children };
}
