import type { ControlsLink } from '../../components/controls-link.js';
import type { MvVideo } from '../../components/mv-video.js';
import type { Player } from '../player/player.js';
import type { Renderer } from '../render/renderer.js';
import { isPacked } from '../worker/protocol.js';
import type { PackedPicture } from '../worker/protocol.js';

/** An inspected element, with the parts that it does not show to the page. */
export interface Subject {
  video: MvVideo;
  player: Player;
  renderer: Renderer;
  controls: ControlsLink;
}

/** There is none before the first picture, nor where the browser keeps the samples. It lacks its blocks until their order counts are known. */
export function shownPicture({ player }: Subject): PackedPicture | undefined {
  const { shown, counts } = player.resource.playback ?? {};
  return shown && isPacked(shown.content) ? { ...shown.content, blocks: counts?.knownBlocksOf(shown) } : undefined;
}
