import { html, nothing } from 'lit';
import type { TemplateResult } from 'lit';
import type { Player } from '../src/player/player.js';
import type { Size } from '../src/render/geometry.js';
import type { MediaElement } from './media-element.js';

/** The image that an element shows until its video is played or sought. */
export class Poster {
  readonly #video: MediaElement;
  readonly #player: Player;
  #loaded: { url: string; size: Size } | undefined;

  constructor(video: MediaElement, player: Player) {
    this.#video = video;
    this.#player = player;
  }

  /** `undefined` until the image has loaded. */
  get size(): Size | undefined {
    return this.#loaded?.url === this.#video.poster ? this.#loaded.size : undefined;
  }

  get isShown(): boolean {
    return this.#player.resource.showsPoster && this.size !== undefined;
  }

  render(): TemplateResult | typeof nothing {
    const { poster, crossOrigin } = this.#video;
    if (!poster || !this.#player.resource.showsPoster) return nothing;
    return html`<img part="poster" alt="" crossorigin=${crossOrigin ?? nothing} src=${poster} @load=${this.#onLoad} />`;
  }

  readonly #onLoad = ({ target }: Event): void => {
    const { src, naturalWidth, naturalHeight } = target as HTMLImageElement;
    this.#loaded = { url: src, size: { width: naturalWidth, height: naturalHeight } };
    this.#video.requestUpdate();
  };
}
