import type { ControlsRequest, ControlsState } from '../../src/inspector/controls.js';
import type { SubjectControls } from '../../src/inspector/subject.js';
import { messageOf } from '../../src/base/errors.js';
import { isAbort } from '../../src/base/waiting.js';
import type { InspectedAttachment, VideoSubject } from './video-subject.js';

/** The inspector's controls, for a page's own `<video>`. */
export class VideoControls implements SubjectControls {
  readonly #attached: InspectedAttachment;
  readonly #subject: VideoSubject;
  #notice: string | undefined;
  #dismissed: string | undefined;
  #playsAfterDrag = false;

  constructor(attached: InspectedAttachment, subject: VideoSubject) {
    this.#attached = attached;
    this.#subject = subject;
  }

  state(): ControlsState {
    const { watched, view, problem } = this.#attached;
    const video = watched.element;
    const { paused, ended, seeking, readyState, currentTime: time, buffered, seekable } = video;
    const ranges = Array.from({ length: buffered.length }, (_, at) => [buffered.start(at), buffered.end(at)]);
    const seekableUntil = seekable.length > 0 ? seekable.end(seekable.length - 1) : 0;
    return {
      ready: readyState >= video.HAVE_METADATA,
      untouched: false,
      paused: paused && !this.#playsAfterDrag,
      ended,
      busy: seeking || (!paused && readyState < video.HAVE_FUTURE_DATA),
      stalled: false,
      canSeek: seekableUntil > 0,
      canReadAgain: true,
      hasTimeline: true,
      time,
      duration: Number.isFinite(video.duration) ? video.duration : seekableUntil,
      bufferedUntil: ranges.find(([start, end]) => start <= time && time <= end)?.[1] ?? time,
      frameIndex: this.#subject.video.frameIndex,
      rate: video.playbackRate,
      hasSound: true,
      volume: video.volume,
      muted: video.muted,
      layers: [...view.layers],
      layersAvailable: !watched.load.failure,
      layout: this.#subject.picture?.blocks?.layout,
      fullscreen: undefined,
      error: problem === this.#dismissed ? undefined : problem,
      canRetry: false,
      notice: this.#notice,
    };
  }

  carryOut(request: ControlsRequest): void {
    const attached = this.#attached;
    const video = attached.watched.element;
    switch (request.type) {
      case 'toggle-play':
        return video.paused ? this.#report(video.play()) : video.pause();
      case 'seek':
        return void (Number.isFinite(request.value) && (video.currentTime = request.value));
      case 'hold':
        this.#playsAfterDrag = !video.paused;
        return video.pause();
      case 'release':
        if (this.#playsAfterDrag) this.#report(video.play());
        return void (this.#playsAfterDrag = false);
      case 'step':
        return this.#report(this.#subject.video.step(request.value));
      case 'rate':
        return void (video.playbackRate = request.value);
      case 'volume':
        return void Object.assign(video, { volume: request.value, muted: request.value === 0 });
      case 'toggle-muted':
        return void Object.assign(video, {
          muted: !video.muted,
          volume: video.muted ? video.volume || 1 : video.volume,
        });
      case 'toggle-inspector':
        return void (attached.inspect = !attached.inspect);
      case 'toggle-layer': {
        const others = attached.view.layers.filter((name) => name !== request.name);
        const isOn = others.length < attached.view.layers.length;
        return void (attached.view = { layers: isOn ? others : [...others, request.name] });
      }
      case 'dismiss-error':
        return void (this.#dismissed = attached.problem);
      case 'dismiss-notice':
        this.#notice = undefined;
    }
  }

  notify(message: string): void {
    this.#notice = message;
  }

  #report(request: Promise<void>): void {
    request.catch((error: unknown) => isAbort(error) || this.notify(messageOf(error)));
  }
}
