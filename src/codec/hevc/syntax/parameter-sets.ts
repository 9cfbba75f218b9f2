import { damaged } from '../../bitstream/bit-reader.js';
import { storeSet } from '../../bitstream/stored-sets.js';
import type { StoredSets } from '../../bitstream/stored-sets.js';
import { NalType, payloadReader } from './nal-unit.js';
import type { NalUnit } from './nal-unit.js';
import { readPps, readPpsHead } from './pps.js';
import type { Pps } from './pps.js';
import { readSps, readSpsHead } from './sps.js';
import type { Sps } from './sps.js';
import { readVps } from './vps.js';
import type { Vps } from './vps.js';

/**
 * The parameter sets received so far (7.4.2.4.2). A set is only interpreted when a slice asks for it, so sets may
 * come in any order, and one that is never used does no harm. While its bytes stay the same, a set is the same
 * object, so `===` tells whether anything changed.
 */
export class ParameterSets {
  readonly #vps: StoredSets<NalUnit, Vps> = new Map();
  readonly #sps: StoredSets<NalUnit, Sps> = new Map();
  readonly #pps: StoredSets<NalUnit, Pps> = new Map();

  /** Keeps a copy of a VPS, SPS or PPS of the base layer, and ignores other units. Returns whether it was news. */
  add(nal: NalUnit): boolean {
    if (nal.nuh_layer_id !== 0) return false;
    switch (nal.nal_unit_type) {
      case NalType.VPS_NUT:
        return storeSet(this.#vps, payloadReader(nal).u('vps_video_parameter_set_id', 4), nal);
      case NalType.SPS_NUT:
        return storeSet(this.#sps, readSpsHead(payloadReader(nal)).sps_seq_parameter_set_id, nal);
      case NalType.PPS_NUT:
        return storeSet(this.#pps, readPpsHead(payloadReader(nal)).pps_pic_parameter_set_id, nal);
      default:
        return false;
    }
  }

  vps(id: number): Vps | undefined {
    const stored = this.#vps.get(id);
    return stored && (stored.parsed ??= readVps(payloadReader(stored.nal)));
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
    const sps = this.sps((stored.parsed ?? readPpsHead(payloadReader(stored.nal))).pps_seq_parameter_set_id);
    if (stored.parsed?.sps !== sps) stored.parsed = readPps(payloadReader(stored.nal), sps);
    return stored.parsed;
  }

  /** Every set as it came, for a decoder that starts here. */
  nalUnits(): Uint8Array[] {
    return [...this.#vps.values(), ...this.#sps.values(), ...this.#pps.values()].map(({ nal }) => nal.bytes);
  }
}
