// The keys and the words that the player's controls and the inspector's have in common.

import { twoDigits } from '../src/base/wording.js';
import type { ControlsRequest, ControlsState } from '../src/inspector/controls.js';
import { LAYER_KEYS } from '../src/render/layers/catalog.js';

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
  for (const [name, letter] of Object.entries(LAYER_KEYS)) requests[letter] = { type: 'toggle-layer', name };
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
