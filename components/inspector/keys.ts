import type { InspectorRequest, PlayerState } from '../../src/inspector/protocol.js';
import { requestForKey } from '../controls-state.js';

export const ZOOM_STEP = 2;
export const FIT: InspectorRequest = { type: 'view', changes: { zoom: 1, centre: null } };

/** As a share of the picture's box. */
const PAN_STEP = 0.2;

const ARROWS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const ANYWHERE: Record<string, InspectorRequest> = {
  '+': { type: 'zoom', factor: ZOOM_STEP },
  '=': { type: 'zoom', factor: ZOOM_STEP },
  '-': { type: 'zoom', factor: 1 / ZOOM_STEP },
  '0': FIT,
};

/** What a key asks for while the picture has the focus. */
export function pictureRequest(event: KeyboardEvent, state: PlayerState): InspectorRequest | undefined {
  const { key } = event;
  if (key === 'Enter') return { type: 'pin' };
  if (!Object.hasOwn(ARROWS, key)) return controlRequest(key, state);
  const [right, down] = ARROWS[key];
  return viewRequest(event) ?? { type: 'move', right, down };
}

/** What a key asks for if it zooms or pans. */
export function viewRequest({ key, shiftKey }: KeyboardEvent): InspectorRequest | undefined {
  if (!shiftKey || !Object.hasOwn(ARROWS, key)) return ANYWHERE[key];
  const [right, down] = ARROWS[key];
  return { type: 'pan', by: { across: -right * PAN_STEP, down: -down * PAN_STEP } };
}

/** What a key asks for elsewhere in the inspector, where arrows and the space bar have their usual meaning. */
export function shellRequest(event: KeyboardEvent, state: PlayerState): InspectorRequest | undefined {
  const { key } = event;
  const isTyping = (event.composedPath()[0] as Element).matches('select, input:not([type=range], [type=checkbox])');
  if (isTyping || key.length > 1 || key === ' ') return undefined;
  return ANYWHERE[key] ?? controlRequest(key, state);
}

function controlRequest(key: string, { controls }: PlayerState): InspectorRequest | undefined {
  const request = requestForKey(key, controls);
  return request && { type: 'control', request };
}
