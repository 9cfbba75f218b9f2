import { html } from 'lit';
import type { TemplateResult } from 'lit';
import type { MvVideoError } from '../src/base/errors.js';
import type { ControlsRequest, ControlsState, Menu } from '../src/inspector/controls.js';
import { isStream } from '../src/player/connection.js';
import { noBlocksError } from '../src/player/decoding-needs.js';
import type { Failure } from '../src/player/failure.js';
import { NetworkState, ReadyState } from '../src/player/player-host.js';
import type { Player } from '../src/player/player.js';
import { parseLayers } from '../src/render/layers/catalog.js';
import { blocksOf } from '../src/worker/protocol.js';
import type { MediaElement } from './media-element.js';
import './mv-controls.js';
import { menusOf } from './tracks/renditions.js';

const STATE_EVENTS =
  `loadstart emptied loadedmetadata durationchange progress canplay play playing pause waiting seeking
  seeked ended ratechange volumechange error warning fullscreenchange viewchange`.split(/\s+/);

type Video = MediaElement & {
  overlay: string;
  inspect: boolean;
  readonly frameIndex: number;
  step(delta: number): Promise<void>;
};

/** Hands an element's state down to its controls, and carries out their requests. */
export class ControlsLink {
  readonly #video: Video;
  readonly #player: Player;
  #notice: string | undefined;
  #dismissed: Failure | undefined;

  constructor(video: Video, player: Player) {
    this.#video = video;
    this.#player = player;
    for (const type of STATE_EVENTS) video.addEventListener(type, () => video.requestUpdate());
    for (const type of ['emptied', 'error']) video.addEventListener(type, () => (this.#notice = undefined));
    video.addEventListener('warning', (event) => (this.#notice = (event as CustomEvent<MvVideoError>).detail.message));
  }

  /** Shows a message until the user dismisses it. */
  notify(message: string): void {
    this.#notice = message;
    this.#video.requestUpdate();
  }

  render(): TemplateResult {
    return html`<mv-controls
      part="controls"
      exportparts="legend"
      .state=${this.state()}
      @request=${({ detail }: CustomEvent<ControlsRequest>) => this.carryOut(detail)}
    ></mv-controls>`;
  }

  state(): ControlsState {
    const video = this.#video;
    const { loaded, showsPoster, seeking, stalled, failure, source, playback, buffered, time } = this.#player.resource;
    const { feeder, hadData } = this.#player.resource;
    const facts = playback?.facts;
    // The inspector draws no captions over the picture.
    const captions = video.inspect ? undefined : video.ownTextTracks.captions?.menu;
    const isWaiting = !video.paused && video.readyState < ReadyState.FutureData;
    const busy = seeking || isWaiting || (video.networkState === NetworkState.Loading && !(feeder && hadData));
    return {
      ready: loaded,
      untouched: showsPoster && video.networkState !== NetworkState.Empty,
      paused: video.paused,
      ended: video.ended,
      busy,
      stalled: stalled && busy,
      canSeek: facts?.canSeek ?? true,
      canReadAgain: facts?.canReadAgain ?? true,
      hasTimeline: (facts?.hasTimeline ?? true) && video.duration !== Infinity,
      time: video.currentTime,
      duration: video.duration,
      bufferedUntil: (buffered.find(({ start, end }) => start <= time && time <= end)?.end ?? time) / 1e6,
      frameIndex: video.frameIndex,
      rate: video.playbackRate,
      hasSound: facts?.hasSound ?? true,
      volume: video.volume,
      muted: video.muted,
      layers: parseLayers(video.overlay),
      layersAvailable: facts?.hasBlocks ?? true,
      layout: playback?.shown && blocksOf(playback.shown)?.layout,
      fullscreen: document.fullscreenEnabled ? video.matches(':fullscreen') : undefined,
      error: failure === this.#dismissed ? undefined : failure?.cause.message,
      canRetry: failure !== undefined && !isStream(source) && !this.#player.resource.attachFeeder,
      notice: this.#notice,
      menus: [...(captions ? [captions] : []), ...menusOf(facts ?? {})],
    };
  }

  carryOut(request: ControlsRequest): void {
    const video = this.#video;
    video.requestUpdate();
    switch (request.type) {
      case 'toggle-play':
        return video.paused ? ignoreFailure(video.play()) : video.pause();
      case 'seek':
        if (Number.isFinite(request.value)) video.currentTime = request.value;
        return;
      case 'hold':
      case 'release':
        this.#player.resource.held = request.type === 'hold';
        return this.#player.update();
      case 'retry':
        return this.#player.retry();
      case 'step':
        return ignoreFailure(video.step(request.value));
      case 'rate':
        video.playbackRate = request.value;
        return;
      case 'volume':
        video.volume = request.value;
        video.muted = request.value === 0;
        return;
      case 'toggle-muted':
        video.muted = !video.muted;
        if (!video.muted && video.volume === 0) video.volume = 1;
        return;
      case 'toggle-fullscreen':
        return ignoreFailure(video.matches(':fullscreen') ? document.exitFullscreen() : video.requestFullscreen?.());
      case 'toggle-inspector':
        video.inspect = !video.inspect;
        return;
      case 'toggle-layer':
        return this.#toggleLayer(request.name);
      case 'choose':
        return this.#choose(request.menu, request.value);
      case 'dismiss-error':
        this.#dismissed = this.#player.resource.failure;
        return;
      case 'dismiss-notice':
        this.#notice = undefined;
    }
  }

  #choose(menu: Menu['name'], option: number): void {
    const video = this.#video;
    if (menu === 'captions') video.ownTextTracks.captions?.choose(option);
    else if (menu === 'variant') video.variant = option;
    else video.audioTracks[option].enabled = true;
  }

  #toggleLayer(name: string): void {
    const layers = parseLayers(this.#video.overlay);
    const facts = this.#player.resource.playback?.facts;
    if (layers.includes(name)) this.#video.overlay = layers.filter((layer) => layer !== name).join(' ');
    else if (facts?.hasBlocks === false) this.#notice = noBlocksError(facts).message;
    else this.#video.overlay = [...layers, name].join(' ');
  }
}

/** The controls show the state that results, an error included. */
function ignoreFailure(request: Promise<void> | undefined): void {
  request?.catch(() => {});
}
