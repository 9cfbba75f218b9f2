import { damaged } from '../../bitstream/bit-reader.js';
import { storeSet } from '../../bitstream/stored-sets.js';
import type { StoredSets } from '../../bitstream/stored-sets.js';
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
  readonly #sps: StoredSets<NalUnit, Sps> = new Map();
  readonly #pps: StoredSets<NalUnit, Pps> = new Map();

  /** Keeps a copy of an SPS or a PPS. Returns whether it was news. */
  add(nal: NalUnit): boolean {
    return storeSet(nal.nal_unit_type === NalType.SPS ? this.#sps : this.#pps, idOfSet(nal), nal);
  }

  sps(id: number): Sps {
    const stored = this.#sps.get(id);
    if (!stored) throw damaged(`sequence parameter set ${id} is missing`);
    return (stored.parsed ??= readSps(payloadReader(stored.nal)));
  }

  /** The PPS as it applies with the SPS that it names, as that is now. */
  pps(id: number): Pps {
    const stored = this.#pps.get(id);
    if (!stored) throw damaged(`picture parameter set ${id} is missing`);
    const sps = this.sps((stored.parsed ?? readPpsHead(payloadReader(stored.nal))).seq_parameter_set_id);
    if (stored.parsed?.sps !== sps) stored.parsed = parsePps(stored.nal, sps);
    return stored.parsed;
  }

  /** Every set as it came, for a decoder that starts here. */
  nalUnits(): Uint8Array[] {
    return [...this.#sps.values(), ...this.#pps.values()].map(({ nal }) => nal.bytes);
  }
}

export function idOfSet(nal: NalUnit): number {
  const reader = payloadReader(nal);
  return nal.nal_unit_type === NalType.SPS
    ? readSpsHead(reader).seq_parameter_set_id
    : readPpsHead(reader).pic_parameter_set_id;
}
