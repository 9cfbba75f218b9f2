// A timeline has one picture for each chunk. This adds the frames that a chunk hides, and where they are shown.

import { mainPictureOf } from '../codecs/header-stream.js';
import type { ChunkHeaders, PicturePlace } from '../codecs/header-stream.js';
import type { TimelinePicture } from './timeline.js';

export class HiddenFrames {
  /** The `decodeIndex` of the picture that first shows each. Chunks are counted by `decodeIndex` here. */
  readonly #shownAs = new Map<string, number>();
  /** By `decodeIndex`: the hidden frames that come with a picture, and those that it refers to. */
  readonly #links = new Map<number, { own: PicturePlace[]; references: PicturePlace[] }>();

  /** Takes each chunk. `firstIndex` is that of its header stream's first. */
  add(
    chunk: ChunkHeaders,
    firstIndex: number,
    decodeIndex: number,
  ): Pick<TimelinePicture, 'hidden' | 'decodedEarlier'> {
    const inTrack = (at: PicturePlace): PicturePlace => ({ chunk: firstIndex + at.chunk, place: at.place });
    const { decodedAt, hiddenReferences = [] } = mainPictureOf(chunk) ?? {};
    const origin = decodedAt && inTrack(decodedAt);
    if (origin && !this.#shownAs.has(keyOf(origin))) this.#shownAs.set(keyOf(origin), decodeIndex);
    const hidden = chunk.pictures.flatMap(({ isHidden, type, bytes }, place) =>
      isHidden && bytes ? [{ place, type, bytes }] : [],
    );
    const own = hidden.map(({ place }) => ({ chunk: decodeIndex, place }));
    if (own.length + hiddenReferences.length > 0)
      this.#links.set(decodeIndex, { own, references: hiddenReferences.map(inTrack) });
    return {
      ...(hidden.length > 0 && { hidden: hidden.map(({ type, bytes }) => ({ type, bytes })) }),
      ...(origin && { decodedEarlier: decodeIndex - origin.chunk }),
    };
  }

  /** Once all are read. A hidden reference counts as the picture that shows it, or else as the one that brings it. */
  linksOf({ decodeIndex, references, hidden }: TimelinePicture): Partial<TimelinePicture> | undefined {
    const links = this.#links.get(decodeIndex);
    if (!links) return undefined;
    const others = links.references.map((at) => this.#shownAs.get(keyOf(at)) ?? at.chunk);
    const withShowings = hidden?.map((frame, at) => {
      const shownAs = this.#shownAs.get(keyOf(links.own[at]));
      return shownAs === undefined ? frame : { ...frame, shownLater: shownAs - decodeIndex };
    });
    return {
      references: [...new Set([...references, ...others])].filter((other) => other !== decodeIndex),
      ...(withShowings && { hidden: withShowings }),
    };
  }
}

function keyOf({ chunk, place }: PicturePlace): string {
  return `${chunk} ${place}`;
}
