import type { InspectorRequest, PlayerState } from '../../src/inspector/protocol.js';
import { requestForKey } from '../controls-common.js';

export const ZOOM_STEP = 2;
export const FIT: InspectorRequest = { type: 'view', changes: { zoom: 1, centre: null } };

/** As a share of the picture's box. */
const PAN_STEP = 0.2;

export const ARROWS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const ZOOM_KEYS: Record<string, InspectorRequest> = {
  '+': { type: 'zoom', factor: ZOOM_STEP },
  '=': { type: 'zoom', factor: ZOOM_STEP },
  '-': { type: 'zoom', factor: 1 / ZOOM_STEP },
  '0': FIT,
};

/** What a key asks of the picture. */
export function pictureRequest(event: KeyboardEvent, state: PlayerState): InspectorRequest | undefined {
  const { key } = event;
  if (key === 'Enter') return { type: 'pin' };
  if (!Object.hasOwn(ARROWS, key)) return viewRequest(event) ?? controlRequest(key, state);
  const [right, down] = ARROWS[key];
  return viewRequest(event) ?? { type: 'move', right, down };
}

/** What a key asks for if it zooms or pans. */
export function viewRequest({ key, shiftKey }: KeyboardEvent): InspectorRequest | undefined {
  if (!shiftKey || !Object.hasOwn(ARROWS, key)) return ZOOM_KEYS[key];
  const [right, down] = ARROWS[key];
  return { type: 'pan', by: { across: -right * PAN_STEP, down: -down * PAN_STEP } };
}

function controlRequest(key: string, { controls }: PlayerState): InspectorRequest | undefined {
  const request = requestForKey(key, controls);
  return request && { type: 'control', request };
}
