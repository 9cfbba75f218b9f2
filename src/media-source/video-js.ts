// A Tech for video.js. It is that library's own Html5 Tech with another element, so its HTTP streaming works as it is.
// oxlint-disable no-underscore-dangle -- video.js names its protected members so.

/** As much of `videojs` as `registerTech` uses. */
export interface VideoJs {
  getTech(name: string): unknown;
  registerTech(name: string, tech: never): unknown;
}

interface TechSource {
  src?: string;
  type?: string;
}

interface SourceHandler {
  canPlayType(type: string): string;
  canHandleSource(source: TechSource, options?: object): string;
  handleSource(source: TechSource, tech: Html5Tech): unknown;
}

interface Html5Tech {
  options_: { tag?: HTMLElement; techId?: string; playerElIngest?: boolean; overlay?: string };
  createEl(): HTMLElement;
  setSrc(url: string | undefined): void;
}

interface Html5Class {
  new (...options: unknown[]): Html5Tech;
  sourceHandlers: SourceHandler[];
  nativeSourceHandler: SourceHandler;
}

/**
 * Gives video.js the Tech `MvVideo`, which plays in an `<mv-video>`. Name it in a player's `techOrder`.
 *
 * @example
 * ```js
 * registerTech(videojs);
 * videojs('player', { techOrder: ['MvVideo'], MvVideo: { overlay: 'mv' } });
 * ```
 */
export function registerTech(videojs: VideoJs): void {
  const Html5 = videojs.getTech('Html5') as Html5Class;
  const Tech = videojs.getTech('Tech') as { withSourceHandlers(tech: unknown): void };
  const files: SourceHandler = {
    canPlayType: (type) => document.createElement('mv-video').canPlayType(type),
    // Without a type, the content decides.
    canHandleSource: ({ type }) => (type ? files.canPlayType(type) : 'maybe'),
    handleSource: ({ src }, tech) => tech.setSrc(src),
  };

  class MvVideoTech extends Html5 {
    override createEl(): HTMLElement {
      const { techId = '', overlay } = this.options_;
      const tag = Object.assign(document.createElement('mv-video'), { id: techId, className: 'vjs-tech' });
      if (overlay) tag.overlay = overlay;
      Object.assign(this.options_, { tag, playerElIngest: true });
      return super.createEl();
    }
  }

  // video.js keeps the tracks, and draws their cues above its own controls.
  const lacked = [
    'featuresNativeTextTracks',
    'featuresNativeAudioTracks',
    'featuresNativeVideoTracks',
    'featuresSourceset',
  ];
  for (const name of lacked) Object.defineProperty(MvVideoTech.prototype, name, { value: false, writable: true });
  // Picture in picture takes a native element.
  Object.assign(MvVideoTech.prototype, { disablePictureInPicture: () => true });
  Tech.withSourceHandlers(MvVideoTech);
  const streaming = Html5.sourceHandlers.filter((handler) => handler !== Html5.nativeSourceHandler);
  Object.assign(MvVideoTech, { sourceHandlers: [...streaming, files], nativeSourceHandler: files });
  videojs.registerTech('MvVideo', MvVideoTech as never);
}
