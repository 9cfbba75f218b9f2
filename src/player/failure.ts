import type { MvVideoError, MvVideoErrorCode } from '../base/errors.js';
import { endOf, isNetworkFault } from '../worker/protocol.js';
import type { Target } from '../worker/protocol.js';
import type { Showing } from './playback-state.js';

/** One time that loading, playing or seeking broke off. */
export interface Failure {
  cause: MvVideoError;
  error: MvMediaError;
  /** The picture that was being sought, if any. */
  target: Target | undefined;
  /** The picture that stayed on the screen, if any. */
  shownIndex: number | undefined;
  wasPlaying: boolean;
}

/** Whether playback has got to where the network had let it down. */
export function isOvercome({ cause, target, shownIndex = -1 }: Failure, { shown, facts }: Showing): boolean {
  if (!isNetworkFault(cause)) return false;
  if (!facts.hasTimeline) return true;
  if (!target) return shown.index > shownIndex;
  if ('index' in target) return shown.index >= target.index;
  return endOf(shown) > Math.min(target.time, facts.duration - 1);
}

/** Whether playing on from this picture would only meet the same fault of the file again. */
export function blocksTheWay({ cause, target, shownIndex }: Failure, index: number | undefined): boolean {
  return !isNetworkFault(cause) && !target && index === shownIndex;
}

/** The `error` of an `<mv-video>`: a `MediaError` that also names its reason. */
export class MvMediaError implements MediaError {
  readonly MEDIA_ERR_ABORTED = 1;
  readonly MEDIA_ERR_NETWORK = 2;
  readonly MEDIA_ERR_DECODE = 3;
  readonly MEDIA_ERR_SRC_NOT_SUPPORTED = 4;
  /** As in `<video>`: 4 if the source never showed a picture, else 2 for the network's fault and 3 for the data's. */
  readonly code: number;
  /** The stable name of what went wrong. */
  readonly reason: MvVideoErrorCode;
  /** Names the cause and the remedy. */
  readonly message: string;

  /** @internal */
  constructor({ code, message }: MvVideoError, hadLoaded: boolean) {
    const whilePlaying = isNetworkFault({ code, message }) ? this.MEDIA_ERR_NETWORK : this.MEDIA_ERR_DECODE;
    this.code = hadLoaded ? whilePlaying : this.MEDIA_ERR_SRC_NOT_SUPPORTED;
    this.reason = code;
    this.message = message;
  }
}
