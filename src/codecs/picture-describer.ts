import type { VideoChunk } from './samples.js';
import type { TimelinePicture } from '../analysis/timeline.js';

export type HeaderFacts = Pick<TimelinePicture, 'type' | 'poc' | 'restartsOrder' | 'qp' | 'isMeanQp' | 'references'>;

/** Tells what the headers say about each picture of a stream. */
export interface PictureDescriber {
  /** Takes every chunk, in order. */
  describe(chunk: VideoChunk, decodeIndex: number): HeaderFacts | undefined;
}
