// What is needed of a `<video>` to watch it. The DevTools panel gives the same for one that lies in another process.

import type { ParserSource } from './parser.js';
import type { Recorder } from './recorded-events.js';
import { frameOf, ShownMoment } from './shown-moment.js';
import { parserSourceOf } from './video-source.js';

type Facts = 'paused' | 'ended' | 'seeking' | 'readyState' | 'duration' | 'buffered' | 'seekable' | 'currentSrc';
type Constants = 'HAVE_NOTHING' | 'HAVE_METADATA' | 'HAVE_FUTURE_DATA';
type Controls = 'play' | 'pause' | 'currentTime' | 'playbackRate' | 'volume' | 'muted';

export interface WatchedElement
  extends EventTarget, Pick<HTMLVideoElement, Facts | Constants | Controls | 'videoWidth' | 'videoHeight'> {
  getVideoPlaybackQuality(): { droppedVideoFrames: number };
}

export type Moments = Pick<ShownMoment, 'current' | 'problem' | 'isMoving' | 'settle' | 'luma'>;

export interface VideoAccess {
  /** Starts to follow which picture shows. */
  follow(changed: () => void, signal: AbortSignal): Moments;
  /** Call once the element has its metadata. Rejects with an explanation. */
  source(): Promise<ParserSource>;
  isEncrypted(): boolean;
  /** The browser's picture, which the caller closes. Without this method, all pictures come from our decoder. */
  frame?(): VideoFrame | undefined;
}

/** For an element of this page. */
export function accessTo(video: HTMLVideoElement, recorder: Recorder): VideoAccess {
  // Until the recorder knows the element, it cannot tell where that stood at an append.
  recorder.sourceOf(video);
  return {
    follow: (changed, signal) => new ShownMoment(video, changed, signal),
    source: () => parserSourceOf(video, recorder),
    isEncrypted: () => Boolean(video.mediaKeys) || recorder.isEncrypted(video),
    frame: () => frameOf(video),
  };
}
