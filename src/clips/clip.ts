import type { PlanarFrame } from '../encoder/encoder-types.js';
import type { FieldOrder } from '../encoder/settings.js';
import type { ChromaFormat } from '../picture/picture-format.js';
import type { VideoTrack } from '../demux/types.js';

/** A frame that is the receiver's to keep. */
export interface ClipFrame extends PlanarFrame {
  duration: number;
  /** The sizes of the planes do not tell it where a side is one sample long. */
  chromaFormat: ChromaFormat;
}

/** Frames to encode, whatever they come from. */
export interface Clip extends Pick<VideoTrack, 'width' | 'height' | 'rotation' | 'flip'> {
  frameRate: number;
  /** An estimate; absent for a pipe. */
  frameCount?: number;
  /** Present if the source says that it is interlaced. */
  fieldOrder?: FieldOrder;
  /** In display order. They can be read once. */
  frames: AsyncIterable<ClipFrame>;
  close(): void;
}
