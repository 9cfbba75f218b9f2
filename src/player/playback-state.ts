// The states of a `Playback`, what it is asked for and what it tells.

import type { MvVideoError } from '../base/errors.js';
import type { DecodedPicture, MediaFacts, Target } from '../worker/protocol.js';
import type { PictureFeed } from './picture-feed.js';

export interface PlaybackListener {
  facts(facts: MediaFacts): void;
  /** The picture is the listener's to use until the next call. `again` is set if it has been shown before. */
  show(showing: Showing, again: boolean): void;
  /** The picture that was sought, or the first, is shown. */
  landed(facts: MediaFacts): void;
  /** Playback has entered or left the state `starved`. */
  supply(): void;
  tick(): void;
  ended(): void;
  /** Whether the source has sent nothing for a while. */
  stalled(isStalled: boolean): void;
  warning(warning: MvVideoError, isFromDemuxer: boolean): void;
  /** With the picture that was being sought, if any. */
  error(error: MvVideoError, target: Target | undefined): void;
}

/** A picture on the screen, and what is known of its source. */
export interface Showing {
  shown: DecodedPicture;
  facts: MediaFacts;
}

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
