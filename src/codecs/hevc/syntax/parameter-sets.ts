import { StoredSets } from '../../nal/stored-sets.js';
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
  readonly #vps = new StoredSets<NalUnit, Vps>('video');
  readonly #sps = new StoredSets<NalUnit, Sps>('sequence');
  readonly #pps = new StoredSets<NalUnit, Pps>('picture');

  /** Keeps a copy of a VPS, SPS or PPS of the base layer, and ignores other units. Returns whether it was news. */
  add(nal: NalUnit): boolean {
    if (nal.nuh_layer_id !== 0) return false;
    switch (nal.nal_unit_type) {
      case NalType.VPS_NUT:
        return this.#vps.add(payloadReader(nal).u('vps_video_parameter_set_id', 4), nal);
      case NalType.SPS_NUT:
        return this.#sps.add(readSpsHead(payloadReader(nal)).sps_seq_parameter_set_id, nal);
      case NalType.PPS_NUT:
        return this.#pps.add(readPpsHead(payloadReader(nal)).pps_pic_parameter_set_id, nal);
      default:
        return false;
    }
  }

  vps(id: number): Vps | undefined {
    return this.#vps.has(id) ? this.#vps.get(id, (nal, last) => last ?? readVps(payloadReader(nal))) : undefined;
  }

  sps(id: number): Sps {
    return this.#sps.get(id, (nal, last) => last ?? readSps(payloadReader(nal)));
  }

  /** The PPS as it applies with the SPS that it names, as that is now. */
  pps(id: number): Pps {
    return this.#pps.get(id, (nal, last) => {
      const sps = this.sps((last ?? readPpsHead(payloadReader(nal))).pps_seq_parameter_set_id);
      return last?.sps === sps ? last : readPps(payloadReader(nal), sps);
    });
  }

  /** Every set as it came, for a decoder that starts here. */
  nalUnits(): Uint8Array[] {
    return [...this.#vps.nalUnits(), ...this.#sps.nalUnits(), ...this.#pps.nalUnits()];
  }
}
