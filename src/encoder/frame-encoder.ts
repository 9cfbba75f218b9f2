// One frame: as a picture, or as two fields in one order or the other.

import type { PictureSamples } from '../codecs/hevc/decoding/picture-samples.js';
import type { ReferencePicture } from '../codecs/hevc/decoding/picture-buffer.js';
import { NalType } from '../codecs/hevc/syntax/nal-unit.js';
import type { Plane } from '../picture/picture-format.js';
import type { PictureCoder } from './picture-coder.js';
import { encodePicture } from './picture-encoder.js';
import type { CodedPicture, PictureTask } from './picture-encoder.js';
import { chooseReferences } from './picture-structure.js';
import type { FramePlan } from './picture-structure.js';
import type { Sequence } from './sequence.js';
import { MAX_QP } from './settings.js';
import type { FieldOrder } from './settings.js';

/** A picture of a frame. Its reconstruction is the receiver's to release. */
export interface FramePicture extends CodedPicture, Pick<PictureTask, 'type' | 'poc' | 'qp'> {
  /** 1 for the field that is shown second, else 0. */
  field: number;
}

export interface CodedFrame {
  /** In coding order. */
  pictures: FramePicture[];
  /** What later frames can refer to. */
  references: ReferencePicture[];
}

/** Views of a frame's pictures, in display order. */
export function picturesOf(planes: Plane[], fields: FieldOrder | null): Plane[][] {
  if (!fields) return [planes];
  return (fields === 'top-first' ? [0, 1] : [1, 0]).map((line) =>
    planes.map(({ data, width, height, stride }) => ({
      data: data.subarray(line * stride),
      width,
      height: height / 2,
      stride: 2 * stride,
    })),
  );
}

/** `sources` are in display order, which picture order counts follow whichever is coded first. */
export function encodeFrame(
  coder: PictureCoder,
  sequence: Sequence,
  plan: FramePlan,
  sources: PictureSamples[],
  available: ReferencePicture[],
): CodedFrame {
  const { settings } = sequence;
  const encodeInOrder = (order: number[]): CodedFrame => {
    const frame: CodedFrame = { pictures: [], references: plan.type === 'I' ? [] : available };
    // An IDR picture has order count 0.
    const firstPoc = plan.type === 'I' ? -order[0] : plan.position * order.length;
    for (const [step, field] of order.entries()) {
      const poc = firstPoc + field;
      const type = plan.type === 'I' && step > 0 ? 'P' : plan.type;
      const isReference = poc >= 0 && (plan.isReference || step + 1 < order.length);
      const nalType = plan.type === 'I' && step === 0 ? idrType(field) : nonKeyType(poc, isReference);
      const qp = Math.max(0, Math.min(MAX_QP, settings.qp + plan.qpOffset));
      const references = chooseReferences(settings, poc, frame.references);
      const task = { nalType, type, poc, qp, references, source: sources[field] };
      const picture = encodePicture(coder, sequence, task);
      frame.pictures.push({ ...picture, type, poc, qp, field });
      frame.references = [
        ...references.kept,
        ...(isReference ? [{ samples: picture.samples, poc, isLongTerm: false }] : []),
      ];
    }
    return frame;
  };

  const displayOrder = [...sources.keys()];
  const usual = encodeInOrder(displayOrder);
  // Swapping a key frame takes one of its fields from the frames that follow, which costs more than it can save.
  const isReferencedKey = plan.type === 'I' && settings.keyInterval > 1;
  if (!settings.tools.bestFieldFirst || isReferencedKey) return usual;
  const swapped = encodeInOrder(displayOrder.toReversed());
  const [best, other] = costOf(swapped) < costOf(usual) ? [swapped, usual] : [usual, swapped];
  for (const { samples } of other.pictures) samples.release();
  return best;
}

function costOf({ pictures }: CodedFrame): number {
  return pictures.reduce((sum, { cost }) => sum + cost, 0);
}

/** If the second field is the IDR picture, the first is its leading picture, to which no later one may refer. */
function idrType(field: number): NalType {
  return field > 0 ? NalType.IDR_W_RADL : NalType.IDR_N_LP;
}

function nonKeyType(poc: number, isReference: boolean): NalType {
  if (poc < 0) return NalType.RADL_N;
  return isReference ? NalType.TRAIL_R : NalType.TRAIL_N;
}
