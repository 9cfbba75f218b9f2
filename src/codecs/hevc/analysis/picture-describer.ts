import { splitNalUnits } from '../../nal/nal-framing.js';
import { AccessUnitParser } from '../decoding/access-units.js';
import type { CodedPicture } from '../decoding/access-units.js';
import { parseHvcc } from '../syntax/hvcc.js';
import { SliceType } from '../syntax/slice-header.js';
import { ignoreDamage } from '../../../engine/stream-decoder.js';
import type { VideoChunk, VideoConfig } from '../../samples.js';
import { MvVideoError } from '../../../base/errors.js';
import type { HeaderFacts, PictureDescriber } from '../../picture-describer.js';
import { isNamedBy, referenceListsOf } from './reference-lists.js';
import type { RpsEntry } from './reference-lists.js';

export class HevcPictureDescriber implements PictureDescriber {
  #parser = new AccessUnitParser(ignoreDamage);
  #lengthSize = 0;
  /** The pictures that are marked as used for reference. */
  #kept: { poc: number; decodeIndex: number }[] = [];

  describe({ config, data }: VideoChunk, decodeIndex: number): HeaderFacts | undefined {
    try {
      if (config) this.#configure(config);
      const pictures = [...this.#parser.parse(splitNalUnits(data, this.#lengthSize))];
      return pictures.map((picture) => this.#add(picture, decodeIndex)).at(0);
    } catch (error) {
      if (error instanceof MvVideoError) return undefined;
      throw error;
    }
  }

  #configure(config: VideoConfig): void {
    this.#parser = new AccessUnitParser(ignoreDamage);
    const record = config.description && parseHvcc(config.description);
    this.#lengthSize = record?.lengthSize ?? 0;
    Array.from(this.#parser.parse(record?.nalUnits ?? []));
  }

  #add({ segments, PicOrderCntVal: poc, NoRaslOutputFlag }: CodedPicture, decodeIndex: number): HeaderFacts {
    const slices = segments.map(({ slice }) => slice);
    const [first] = slices;
    const candidates = NoRaslOutputFlag ? [] : this.#kept;
    const namedBy = (entries: RpsEntry[]): typeof candidates =>
      candidates.filter((other) => entries.some((entry) => isNamedBy(entry, first, poc, other.poc)));
    const { shortTermRps, longTermRefs, SliceQpY, pps } = first;
    this.#kept = [...namedBy([...shortTermRps.S0, ...shortTermRps.S1, ...longTermRefs]), { poc, decodeIndex }];
    return {
      type: SliceType[Math.min(...slices.map((slice) => slice.slice_type))] as HeaderFacts['type'],
      poc,
      qp: SliceQpY,
      isMeanQp: !pps.cu_qp_delta_enabled_flag && slices.every((slice) => slice.SliceQpY === SliceQpY),
      references: namedBy(slices.flatMap(referenceListsOf).flat()).map((other) => other.decodeIndex),
    };
  }
}
