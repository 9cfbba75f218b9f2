import type { MvVideoError } from '../errors.js';
import type { DecodedPicture, Target } from '../worker/protocol.js';
import type { PictureFeed } from './picture-feed.js';

/** Where playback is heading. The clock stands still until that picture is shown. */
export interface Destination {
  target: Target;
  /** Whether it is the picture that is shown already. */
  again: boolean;
  /** Those who wait for its trace. */
  tracers?: ((picture: DecodedPicture) => void)[];
}

/** A state with a `feed` has a run in the worker. The clock can move only in `flowing`. */
export type PlaybackState =
  /** There is no connection. It is opened again for the destination, or else for the shown picture. */
  | { name: 'suspended'; feed?: undefined; destination: Destination | undefined }
  /** A new run starts with the destination. */
  | { name: 'seeking'; feed: PictureFeed; destination: Destination }
  /** The run decodes on to the picture with that index, which is near. */
  | { name: 'approaching'; feed: PictureFeed; destination: Destination; index: number }
  /** Each picture is shown at its time. At rate 0 that time does not come. */
  | { name: 'flowing'; feed: PictureFeed; destination?: undefined }
  /** The next picture waits for the source. */
  | { name: 'starved'; feed: PictureFeed; destination?: undefined }
  /** The run broke off, on its way to the destination if there is one. */
  | { name: 'failed'; feed?: undefined; destination: Destination | undefined; error: MvVideoError };
