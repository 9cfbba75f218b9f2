import { LAYERS } from '../src/render/layers/index.js';

/** What the controls show. Times are seconds. */
export interface ControlsState {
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
  live: boolean;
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
  /** `undefined` where the browser offers none. */
  fullscreen: boolean | undefined;
  error: string | undefined;
  /** Whether something has failed whose source can be opened again. */
  canRetry: boolean;
  notice: string | undefined;
}

/** What the user asks for through the controls. */
export type ControlsRequest =
  | { type: 'toggle-play' | 'toggle-muted' | 'toggle-fullscreen' | 'toggle-inspector' }
  | { type: 'retry' | 'dismiss-error' | 'dismiss-notice' }
  /** The clock stands still from the one to the other, while the position is being dragged. */
  | { type: 'hold' | 'release' }
  | { type: 'seek' | 'step' | 'rate' | 'volume'; value: number }
  | { type: 'toggle-layer'; name: string };

export const STALL_MESSAGE = 'Waiting for data: the source is not sending any.';

const SEEK_SECONDS = 5;
const VOLUME_STEP = 0.1;

/** What a key asks for, if anything. */
export function requestForKey(key: string, { time, duration, volume }: ControlsState): ControlsRequest | undefined {
  const requests: Record<string, ControlsRequest> = {
    ' ': { type: 'toggle-play' },
    k: { type: 'toggle-play' },
    m: { type: 'toggle-muted' },
    f: { type: 'toggle-fullscreen' },
    i: { type: 'toggle-inspector' },
    ',': { type: 'step', value: -1 },
    '.': { type: 'step', value: 1 },
    arrowleft: { type: 'seek', value: time - SEEK_SECONDS },
    arrowright: { type: 'seek', value: time + SEEK_SECONDS },
    home: { type: 'seek', value: 0 },
    end: { type: 'seek', value: duration },
    arrowup: { type: 'volume', value: Math.min(1, volume + VOLUME_STEP) },
    arrowdown: { type: 'volume', value: Math.max(0, volume - VOLUME_STEP) },
  };
  for (const layer of LAYERS) requests[layer.key] = { type: 'toggle-layer', name: layer.name };
  return requests[key.toLowerCase()];
}

/** As `1:05`, or `1:02:05` from an hour on. */
export function formatTime(seconds: number): string {
  const whole = Number.isFinite(seconds) ? Math.floor(seconds) : 0;
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(whole % 60)}`;
}

/** A time within a video. The shorter that is, the more decimals it takes, as in `0:00.48`. */
export function formatPosition(seconds: number, duration: number): string {
  const decimals = duration > 0 ? [10, 1, 0.1].filter((limit) => duration < limit).length : 0;
  const fraction = String(Math.round(seconds * 1e6) % 1e6).padStart(6, '0');
  return decimals > 0 ? `${formatTime(seconds)}.${fraction.slice(0, decimals)}` : formatTime(seconds);
}

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}
