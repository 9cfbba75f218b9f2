// What the app needs from inside its player, which no other page is offered.

import { requestForKey } from '../../components/controls-common.js';
import type { MvInspector } from '../../components/inspector/mv-inspector.js';
import { isIdle, SpareKeys } from '../../components/inspector/spare-keys.js';
import type { MvControls } from '../../components/mv-controls.js';
import type { MvVideo } from '../entries/element.js';

export function inspectorOf(video: MvVideo): MvInspector | undefined {
  return video.shadowRoot?.querySelector<MvInspector>('mv-inspector') ?? undefined;
}

/** Gives the player the keys of the whole page. An open inspector takes them by itself. */
export function lendKeys(video: MvVideo): void {
  new SpareKeys((event, focused) => {
    const controls = video.shadowRoot?.querySelector<MvControls>('mv-controls');
    const detail = controls && isIdle(focused) && requestForKey(event.key, controls.state);
    if (!detail) return;
    event.preventDefault();
    controls.dispatchEvent(new CustomEvent('request', { detail }));
  }).start();
}
