// 6.3. The probabilities themselves live in the core, so this only collects the changes to them.

import * as Layout from '../../../core/vp9/probability-layout.js';
import { InterpolationFilter, ReferenceMode, TxMode, TxSize } from '../../../core/vp9/symbols.js';
import { damaged } from '../../../engine/bit-reader.js';
import type { SyntaxTrace } from '../../../engine/bit-reader.js';
import type { FrameHeader } from './frame-header.js';

const UPDATE_PROBABILITY = 252;

export interface CompressedHeader {
  tx_mode: TxMode;
  reference_mode: ReferenceMode;
  /** A byte for each probability: 0 for no change, or else deltaProb + 1, or for vectors the new value. */
  updates: Uint8Array;
}

/** 9.2. A symbol has no bits of its own, so the trace is told how far the decoder has come. */
class UpdateReader {
  readonly updates = new Uint8Array(Layout.PROBABILITY_COUNT);
  readonly #data: Uint8Array;
  readonly #trace: SyntaxTrace | undefined;
  /** In bits. The decoder holds the eight from here on. */
  #position: number;
  #range = 255;
  #value: number;

  constructor(data: Uint8Array, start: number, trace: SyntaxTrace | undefined) {
    this.#data = data;
    this.#trace = trace;
    this.#position = 8 * start;
    this.#value = data[start];
  }

  /** L(n) */
  literal(name: string, bits: number): number {
    const start = this.#position;
    const value = this.#bits(bits);
    this.#trace?.(name, value, start, this.#position);
    return value;
  }

  /** diff_update_prob for `count` probabilities in a row. The trace gets only those that change. */
  differences(name: string, first: number, count: number): void {
    for (let at = first; at < first + count; at++) {
      const start = this.#position;
      if (!this.#bool(UPDATE_PROBABILITY)) continue;
      const deltaProb = this.#subexponential();
      this.updates[at] = deltaProb + 1;
      this.#trace?.(`${name}[${at - first}] deltaProb`, deltaProb, start, this.#position);
    }
  }

  /** update_mv_prob, likewise. */
  replacements(name: string, first: number, count: number): void {
    for (let at = first; at < first + count; at++) {
      const start = this.#position;
      if (!this.#bool(UPDATE_PROBABILITY)) continue;
      this.updates[at] = 2 * this.#bits(7) + 1;
      this.#trace?.(`${name}[${at - first}]`, this.updates[at], start, this.#position);
    }
  }

  /** decode_term_subexp */
  #subexponential(): number {
    if (!this.#bits(1)) return this.#bits(4);
    if (!this.#bits(1)) return this.#bits(4) + 16;
    if (!this.#bits(1)) return this.#bits(5) + 32;
    const value = this.#bits(7);
    return value < 65 ? value + 64 : 2 * value - 1 + this.#bits(1);
  }

  #bits(count: number): number {
    let value = 0;
    for (let bit = 0; bit < count; bit++) value = 2 * value + this.#bool(128);
    return value;
  }

  #bool(probability: number): number {
    const split = 1 + (((this.#range - 1) * probability) >> 8);
    const bit = this.#value < split ? 0 : 1;
    this.#range = bit ? this.#range - split : split;
    if (bit) this.#value -= split;
    for (; this.#range < 128; this.#position++) {
      const next = (this.#position >> 3) + 1;
      if (next > this.#data.length) throw damaged('the compressed header ends too early');
      const byte = next < this.#data.length ? this.#data[next] : 0;
      this.#value = 2 * this.#value + ((byte >> (7 - (this.#position & 7))) & 1);
      this.#range *= 2;
    }
    return bit;
  }
}

/** The trace counts bits from the start of the frame. */
export function parseCompressedHeader(frame: Uint8Array, header: FrameHeader, trace?: SyntaxTrace): CompressedHeader {
  const end = header.uncompressedBytes + header.header_size_in_bytes;
  if (end > frame.length) throw damaged('the data ends within the compressed header');
  const reader = new UpdateReader(frame.subarray(0, end), header.uncompressedBytes, trace);
  if (reader.literal('marker', 1)) throw damaged('the compressed header starts with a wrong marker');

  let tx_mode: TxMode = header.quantization.Lossless ? TxMode.Only4x4 : reader.literal('tx_mode', 2);
  if (tx_mode === TxMode.Allow32x32) tx_mode += reader.literal('tx_mode_select', 1);
  if (tx_mode === TxMode.Select) readTxUpdates(reader);
  for (let txSz = 0; txSz <= Math.min(tx_mode, TxSize.T32x32); txSz++)
    if (reader.literal('update_probs', 1)) readCoefficientUpdates(reader, txSz);
  reader.differences('skip_prob', Layout.SKIP_PROBS, 3);
  const reference_mode = header.FrameIsIntra ? ReferenceMode.Single : readInterUpdates(reader, header);
  return { tx_mode, reference_mode, updates: reader.updates };
}

function readTxUpdates(reader: UpdateReader): void {
  for (const [index, name] of ['tx_probs_8x8', 'tx_probs_16x16', 'tx_probs_32x32'].entries()) {
    for (let ctx = 0; ctx < 2; ctx++)
      reader.differences(`${name}[${ctx}]`, Layout.TX_PROBS + 6 * index + 3 * ctx, index + 1);
  }
}

/** The last index of a name counts the three probabilities of each context. */
function readCoefficientUpdates(reader: UpdateReader, txSz: number): void {
  for (let kind = 0; kind < 4; kind++) {
    for (let band = 0; band < 6; band++) {
      const first = Layout.COEF_PROBS + txSz * Layout.COEF_PROBS_PER_SIZE + (6 * kind + band) * 18;
      reader.differences(`coef_probs[${txSz}][${kind >> 1}][${kind & 1}][${band}]`, first, band === 0 ? 9 : 18);
    }
  }
}

function readInterUpdates(reader: UpdateReader, header: FrameHeader): ReferenceMode {
  reader.differences('inter_mode_probs', Layout.INTER_MODE_PROBS, 7 * 3);
  if (header.interpolation_filter === InterpolationFilter.Switchable)
    reader.differences('interp_filter_probs', Layout.INTERP_FILTER_PROBS, 4 * 2);
  reader.differences('is_inter_prob', Layout.IS_INTER_PROBS, 4);

  const biases = new Set(header.references.map((reference) => reference.ref_frame_sign_bias));
  let mode = ReferenceMode.Single;
  if (biases.size > 1 && reader.literal('non_single_reference', 1))
    mode = reader.literal('reference_select', 1) ? ReferenceMode.Select : ReferenceMode.Compound;
  if (mode === ReferenceMode.Select) reader.differences('comp_mode_prob', Layout.COMP_MODE_PROBS, 5);
  if (mode !== ReferenceMode.Compound) reader.differences('single_ref_prob', Layout.SINGLE_REF_PROBS, 5 * 2);
  if (mode !== ReferenceMode.Single) reader.differences('comp_ref_prob', Layout.COMP_REF_PROBS, 5);

  reader.differences('y_mode_probs', Layout.Y_MODE_PROBS, 4 * 9);
  reader.differences('partition_probs', Layout.PARTITION_PROBS, 16 * 3);
  readVectorUpdates(reader, header.allow_high_precision_mv);
  return mode;
}

function readVectorUpdates(reader: UpdateReader, hasHighPrecision: boolean): void {
  const inEachComponent = (...arrays: [name: string, first: number, count: number][]): void => {
    for (let comp = 0; comp < 2; comp++) {
      const component = Layout.MV_COMPONENT_PROBS + comp * Layout.MV_COMPONENT_SIZE;
      for (const [name, first, count] of arrays) reader.replacements(`${name}[${comp}]`, component + first, count);
    }
  };
  reader.replacements('mv_joint_probs', Layout.MV_JOINT_PROBS, 3);
  inEachComponent(
    ['mv_sign_prob', Layout.MV_SIGN, 1],
    ['mv_class_probs', Layout.MV_CLASS, 10],
    ['mv_class0_bit_prob', Layout.MV_CLASS0_BIT, 1],
    ['mv_bits_prob', Layout.MV_BITS, 10],
  );
  inEachComponent(['mv_class0_fr_probs', Layout.MV_CLASS0_FR, 2 * 3], ['mv_fr_probs', Layout.MV_FR, 3]);
  if (hasHighPrecision) inEachComponent(['mv_class0_hp_prob', Layout.MV_CLASS0_HP, 1], ['mv_hp_prob', Layout.MV_HP, 1]);
}
