import { StoredSets } from '../../nal/stored-sets.js';
import { NalType, payloadReader } from './nal-unit.js';
import type { NalUnit } from './nal-unit.js';
import { parsePps, readPpsHead } from './pps.js';
import type { Pps } from './pps.js';
import { readSps, readSpsHead } from './sps.js';
import type { Sps } from './sps.js';

/**
 * The parameter sets received so far (7.4.1.2.1). A set is only interpreted when a slice asks for it, so those of
 * other views and layers do no harm. While its bytes stay the same, a set is the same object.
 */
export class ParameterSets {
  readonly #sps = new StoredSets<NalUnit, Sps>('sequence');
  readonly #pps = new StoredSets<NalUnit, Pps>('picture');

  /** Keeps a copy of an SPS or a PPS. Returns whether it was news. */
  add(nal: NalUnit): boolean {
    return (nal.nal_unit_type === NalType.SPS ? this.#sps : this.#pps).add(idOfSet(nal), nal);
  }

  sps(id: number): Sps {
    return this.#sps.get(id, (nal, last) => last ?? readSps(payloadReader(nal)));
  }

  /** The PPS as it applies with the SPS that it names, as that is now. */
  pps(id: number): Pps {
    return this.#pps.get(id, (nal, last) => {
      const sps = this.sps((last ?? readPpsHead(payloadReader(nal))).seq_parameter_set_id);
      return last?.sps === sps ? last : parsePps(nal, sps);
    });
  }

  /** Every set as it came, for a decoder that starts here. */
  nalUnits(): Uint8Array[] {
    return [...this.#sps.nalUnits(), ...this.#pps.nalUnits()];
  }
}

export function idOfSet(nal: NalUnit): number {
  const reader = payloadReader(nal);
  return nal.nal_unit_type === NalType.SPS
    ? readSpsHead(reader).seq_parameter_set_id
    : readPpsHead(reader).pic_parameter_set_id;
}
