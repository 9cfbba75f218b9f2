// What passes between a video and its controls, which an inspector has too.

import type { PictureLayout } from '../blocks/block-tables.js';
import type { Capabilities } from '../demux/capabilities.js';

/** What the controls show. Times are seconds. */
export interface ControlsState extends Pick<Capabilities, 'canSeek' | 'canReadAgain' | 'hasTimeline'> {
  /** Whether there is a picture, and so something to control. */
  ready: boolean;
  /** Whether the video has been neither played nor sought. */
  untouched: boolean;
  paused: boolean;
  ended: boolean;
  /** Whether a picture is being waited for. */
  busy: boolean;
  /** Whether that is because the source has sent nothing for a while. */
  stalled: boolean;
  time: number;
  duration: number;
  /** How far the video is buffered from the current time on. */
  bufferedUntil: number;
  frameIndex: number;
  rate: number;
  hasSound: boolean;
  volume: number;
  muted: boolean;
  layers: string[];
  layersAvailable: boolean;
  /** Of the shown picture's block data, whose units the legends use. */
  layout: PictureLayout | undefined;
  /** `undefined` where the browser offers none. */
  fullscreen: boolean | undefined;
  error: string | undefined;
  /** Whether something has failed whose source can be opened again. */
  canRetry: boolean;
  notice: string | undefined;
  menus?: Menu[];
}

/** A choice that this source offers. */
export interface Menu {
  name: 'captions' | 'audio' | 'variant';
  options: string[];
  chosen: number;
}

/** What the user asks for through the controls. */
export type ControlsRequest =
  | { type: 'toggle-play' | 'toggle-muted' | 'toggle-fullscreen' | 'toggle-inspector' }
  | { type: 'retry' | 'dismiss-error' | 'dismiss-notice' }
  /** The clock stands still from the one to the other, while the position is being dragged. */
  | { type: 'hold' | 'release' }
  | { type: 'seek' | 'step' | 'rate' | 'volume'; value: number }
  | { type: 'choose'; menu: Menu['name']; value: number }
  | { type: 'toggle-layer'; name: string };
