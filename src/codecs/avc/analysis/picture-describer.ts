import { AccessUnitParser } from '../decoding/access-units.js';
import type { CodedPicture } from '../decoding/access-units.js';
import { PictureBuffer } from '../decoding/picture-buffer.js';
import type { Counted } from '../decoding/picture-buffer.js';
import { frameTypeOf } from '../decoding/picture-info.js';
import { parseAvcc } from '../syntax/avcc.js';
import { splitNalUnits } from '../../nal/nal-framing.js';
import { ignoreDamage } from '../../../engine/stream-decoder.js';
import type { VideoChunk, VideoConfig } from '../../samples.js';
import { MvVideoError } from '../../../base/errors.js';
import type { HeaderFacts, PictureDescriber } from '../../picture-describer.js';

/** Takes the place of a frame's samples. */
interface Placeholder extends Counted {
  decodeIndex: number;
}

function doNothing(): void {}

function placeholder(): Placeholder {
  return { decodeIndex: -1, retain: doNothing, release: doNothing };
}

/** Builds the reference lists as the decoder does, but decodes nothing. */
export class AvcPictureDescriber implements PictureDescriber {
  readonly #buffer = new PictureBuffer<Placeholder, never>({
    allocate: placeholder,
    allocateGrey: placeholder,
    emit: doNothing,
    discard: doNothing,
  });
  #parser: AccessUnitParser | undefined;
  #lengthSize = 0;

  describe({ config, data }: VideoChunk, decodeIndex: number): HeaderFacts | undefined {
    try {
      if (config) this.#configure(config);
      const fields = [...this.#parser!.parse(splitNalUnits(data, this.#lengthSize))];
      if (fields.length === 0) return undefined;
      const references = new Set(fields.flatMap((field) => this.#referencesOf(field, decodeIndex)));
      references.delete(decodeIndex);
      const [{ slices, restartsOrder }] = fields;
      const poc = Math.min(...fields.map((field) => field.poc));
      // Any macroblock may change the QP.
      return {
        type: frameTypeOf(fields),
        poc,
        qp: slices[0].SliceQPY,
        isMeanQp: false,
        references: [...references],
        ...(restartsOrder && { restartsOrder }),
      };
    } catch (error) {
      if (error instanceof MvVideoError) return undefined;
      throw error;
    }
  }

  #configure({ description }: VideoConfig): void {
    this.#parser = new AccessUnitParser(ignoreDamage, { describesOnly: true });
    const record = description && parseAvcc(description);
    this.#lengthSize = record?.lengthSize ?? 0;
    Array.from(this.#parser.parse(record?.nalUnits ?? []));
  }

  #referencesOf(picture: CodedPicture, decodeIndex: number): number[] {
    const { frame, lists } = this.#buffer.start(picture);
    frame.decodeIndex = decodeIndex;
    this.#buffer.finish(undefined);
    return lists.flat(2).flatMap((reference) => (reference.isStandIn ? [] : reference.frame.decodeIndex));
  }
}
