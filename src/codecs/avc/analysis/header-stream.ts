import type { OpenHeaderStream, PictureHeaders, PictureLabels } from '../../header-stream.js';
import { nalHeaderStream } from '../../nal/analysis/header-stream.js';
import type { VideoConfig } from '../../samples.js';
import { AccessUnitParser } from '../decoding/access-units.js';
import type { CodedPicture } from '../decoding/access-units.js';
import { PictureBuffer } from '../decoding/picture-buffer.js';
import type { Counted } from '../decoding/picture-buffer.js';
import { frameTypeOf, shownFormatOf } from '../decoding/picture-info.js';
import { NalType } from '../syntax/nal-unit.js';
import { levelOf, profileName } from '../syntax/profile.js';
import { Structure } from '../syntax/slice-header.js';

/** It also reads streams that we do not decode. A chunk holds one frame, which may be coded as two fields. */
export const openHeaderStream: OpenHeaderStream = (config, { followsReferences } = {}) => {
  const tracker = followsReferences ? new ReferenceTracker() : undefined;
  return nalHeaderStream(
    (warn) => new AccessUnitParser(warn, config.description, { describesOnly: true }),
    (fields, chunkIndex) =>
      fields.length === 0 ? [] : [{ ...headersOf(fields, config), references: tracker?.add(fields, chunkIndex) }],
  );
};

function headersOf(fields: CodedPicture[], { containerSize }: VideoConfig): PictureHeaders {
  const [first] = fields;
  const { sps, slices, isShown, countsFromEntry, restartsOrder } = first;
  const periods = [2 ** sps.log2MaxPicOrderCntLsb, undefined, 2 * 2 ** sps.log2MaxFrameNum];
  return {
    isHidden: !isShown,
    type: frameTypeOf(fields),
    qp: slices[0].SliceQPY,
    // Any macroblock may change the QP.
    isQpUniform: false,
    order: {
      poc: Math.min(...fields.map(({ poc }) => poc)),
      countsFromEntry,
      period: periods[sps.pic_order_cnt_type],
      restarts: restartsOrder,
    },
    slices: fields.reduce((sum, field) => sum + field.slices.length, 0),
    labels: labelsOf(first),
    sequence: () => ({ profile: profileName(sps), level: levelOf(sps), format: shownFormatOf(first, containerSize) }),
  };
}

function labelsOf({ sps, structure, slices: [slice] }: CodedPicture): PictureLabels {
  const nalType = NalType[slice.nal_unit_type];
  if (sps.frame_mbs_only_flag) return { nalType };
  if (structure !== Structure.Frame) return { nalType, structure: 'fields' };
  return { nalType, structure: slice.MbaffFrameFlag ? 'mbaff' : 'frame' };
}

/** Takes the place of a frame's samples. */
interface Placeholder extends Counted {
  chunkIndex: number;
}

function doNothing(): void {}

function placeholder(): Placeholder {
  return { chunkIndex: -1, retain: doNothing, release: doNothing };
}

/** Builds the reference lists as the decoder does, but decodes nothing. */
class ReferenceTracker {
  readonly #buffer = new PictureBuffer<Placeholder, never>({
    allocate: placeholder,
    allocateGrey: placeholder,
    emit: doNothing,
    discard: doNothing,
  });

  /** Returns the chunks of the pictures in the frame's reference lists. */
  add(fields: CodedPicture[], chunkIndex: number): number[] {
    return fields.flatMap((field) => {
      const current = this.#buffer.start(field);
      current.frame.chunkIndex = chunkIndex;
      this.#buffer.finish(current, undefined);
      return current.lists.flat(2).flatMap((reference) => (reference.isStandIn ? [] : reference.frame.chunkIndex));
    });
  }
}
