import type { PicturePosition } from './picture-sequence.js';
import { isIntraProfile, MAX_DPB_FRAMES, maxDpbFrames } from '../syntax/profile.js';
import { Structure } from '../syntax/slice-header.js';
import type { Sps } from '../syntax/sps.js';

interface Waiting<Output> {
  output: Output;
  poc: number;
  /** It is not known to be right, and is dropped unless that changes before its turn. */
  isDoubtful: boolean;
}

export interface OutputTarget<Output> {
  /** In display order, unless it `isLate`: one that should follow it is out, because the stream understates its depth. */
  emit(output: Output, isLate: boolean): void;
  discard(output: Output): void;
}

/** max_num_reorder_frames, as stated or inferred (E.2.1). Order counts of type 2 follow decoding order. */
function reorderDepthOf(sps: Sps): number {
  if (sps.pic_order_cnt_type === 2) return 0;
  const levelLimit = Math.max(maxDpbFrames(sps, sps.PicWidthInMbs * sps.FrameHeightInMbs), sps.max_num_ref_frames);
  return sps.vui.max_num_reorder_frames ?? (isIntraProfile(sps) ? 0 : levelLimit);
}

/**
 * Puts frames in display order. It gives the order of the bumping process (C.4.5.3) from the reorder depth alone,
 * so it needs no reference marking, and streams that overfill their level's buffer still come out right.
 */
export class OutputOrder<Output> {
  /** By picture order count. */
  readonly #waiting: Waiting<Output>[] = [];
  /** A field whose frame may yet be completed. */
  #firstField: Waiting<Output> | undefined;
  #depth = 0;
  /** What a stream has turned out to need beyond the depth that it states. */
  #extraDepth = 0;
  #lastPoc = -Infinity;

  constructor(private readonly target: OutputTarget<Output>) {}

  /** `output` is absent for a picture that is not shown, and is not used for the second field of a frame. */
  add(
    { sps, structure, isSecondField, poc, startsSequence, restartsOrder, mayBeSplice, awaitsRecovery }: PicturePosition,
    output: Output | undefined,
  ): void {
    if (isSecondField && this.#firstField) {
      this.#firstField.poc = Math.min(this.#firstField.poc, poc);
      this.#endFrame();
      return;
    }
    if (startsSequence || restartsOrder || (mayBeSplice && poc < this.#lastPoc)) this.outputAll();
    else this.#endFrame();
    this.#depth = reorderDepthOf(sps);
    if (output === undefined) return;
    // D.2.8: all is right that follows the recovery in display order.
    if (!awaitsRecovery) for (const frame of this.#waiting) frame.isDoubtful &&= frame.poc < poc;
    this.#firstField = { output, poc: restartsOrder ? 0 : poc, isDoubtful: awaitsRecovery };
    if (structure === Structure.Frame) this.#endFrame();
  }

  outputAll(): void {
    this.#endFrame();
    while (this.#waiting.length > 0) this.#bump();
    this.#lastPoc = -Infinity;
  }

  /** Removes what was still to be output. */
  takeAll(): Output[] {
    const held = [...this.#waiting.splice(0), ...(this.#firstField ? [this.#firstField] : [])];
    this.#firstField = undefined;
    this.#lastPoc = -Infinity;
    return held.map(({ output }) => output);
  }

  /** Lets out the frame that is next in display order, however few are waiting. */
  outputNext(): void {
    if (this.#waiting.length > 0) this.#bump();
    else this.#endFrame();
  }

  #endFrame(): void {
    const frame = this.#firstField;
    if (!frame) return;
    this.#firstField = undefined;
    if (frame.poc < this.#lastPoc) this.#extraDepth++;
    this.#waiting.splice(this.#waiting.findLastIndex(({ poc }) => poc <= frame.poc) + 1, 0, frame);
    while (this.#waiting.length > Math.min(this.#depth + this.#extraDepth, MAX_DPB_FRAMES)) this.#bump();
  }

  #bump(): void {
    const [{ output, poc, isDoubtful }] = this.#waiting.splice(0, 1);
    if (isDoubtful) return this.target.discard(output);
    const isLate = poc < this.#lastPoc;
    this.#lastPoc = poc;
    this.target.emit(output, isLate);
  }
}
