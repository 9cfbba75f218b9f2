import type { MvVideoError } from '../../../base/errors.js';
import type { Warn } from '../../../engine/stream-decoder.js';
import type { HeaderStream, PictureHeaders, PicturePlace } from '../../header-stream.js';
import { ALL_SLOTS, slotsIn } from '../coded-frame.js';
import type { CodedFrame, RepeatedFrame } from '../coded-frame.js';
import type { FrameParser } from '../frame-codec.js';

/** What only the codec can tell of a frame. */
export type FrameFacts = Pick<PictureHeaders, 'qp' | 'isQpUniform' | 'labels' | 'bytes' | 'sequence'>;

interface Slot {
  headers: PictureHeaders;
  decodedAt: PicturePlace;
  isShowable: boolean;
  /** The chunk that first showed it. */
  shownIn: number | undefined;
}

/** Follows the slots as `FrameDecoder` does, with the same parser, so that both count alike. */
export function frameHeaderStream<Coded extends CodedFrame>(
  openParser: (warn: Warn) => FrameParser<Coded>,
  factsOf: (frame: Coded) => FrameFacts,
): HeaderStream {
  /** Those of the configuration record count as the first chunk's. */
  const faults: MvVideoError[] = [];
  const parser = openParser((fault) => void faults.push(fault));
  const slots: (Slot | undefined)[] = [];
  let chunk = -1;

  const decode = (frame: Coded, place: number): PictureHeaders => {
    const { isShown, isShowable, type, poc } = frame;
    const references = [...new Set(frame.referenceSlots.flatMap((slot) => slots[slot] ?? []))];
    const headers = {
      ...factsOf(frame),
      isHidden: !isShown,
      type,
      order: { poc, countsFromEntry: false },
      references: references.flatMap(({ shownIn }) => shownIn ?? []),
      hiddenReferences: references.flatMap(({ shownIn, decodedAt }) => (shownIn === undefined ? decodedAt : [])),
    };
    const stored = { headers, decodedAt: { chunk, place }, isShowable, shownIn: isShown ? chunk : undefined };
    for (const slot of slotsIn(frame.refreshedSlots)) slots[slot] = stored;
    // A chunk refers to what the picture that it shows refers to.
    return isShown ? headers : { ...headers, references: [] };
  };

  const repeat = ({ slot, isShown, restarts }: RepeatedFrame): PictureHeaders[] => {
    const stored = slots[slot];
    if (!stored) return [];
    if (restarts) {
      stored.headers.order = { poc: 0, countsFromEntry: false };
      for (const other of slotsIn(ALL_SLOTS)) slots[other] = stored;
    }
    if (isShown) stored.shownIn ??= chunk;
    const { headers, decodedAt } = stored;
    const labels = { ...headers.labels, frameType: 'existing' };
    return [{ ...headers, isHidden: !isShown, labels, decodedAt, bytes: 0 }];
  };

  return {
    read(data) {
      chunk++;
      const frames = parser.parse(data);
      const pictures = frames.flatMap((frame, place) =>
        frame.kind === 'coded' ? decode(frame, place) : repeat(frame),
      );
      const awaited = slots.flatMap((slot) => (slot?.isShowable && slot.shownIn === undefined ? slot.decodedAt : []));
      const awaitedChunk = awaited.length > 0 ? Math.min(...awaited.map((at) => at.chunk)) : undefined;
      return { pictures, awaitedChunk, damage: faults.splice(0).at(0) };
    },
  };
}
