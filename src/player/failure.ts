import type { MvVideoError } from '../base/errors.js';
import { endOf, isNetworkFault } from '../worker/protocol.js';
import type { Target } from '../worker/protocol.js';
import type { MvMediaError } from './media-error.js';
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
