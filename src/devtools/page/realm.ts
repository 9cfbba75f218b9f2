import type { Recorder } from '../../attach/recorded-events.js';
import { AGENT_KEY } from '../wire.js';
import { DecoderRecorder } from './decoder-recorder.js';
import { afterEachCall } from './hooks.js';

/** What has been seen in one frame since the panel's script came into it. */
export class Realm {
  readonly decoders = new DecoderRecorder();
  readonly #shadowRoots = new WeakMap<Element, ShadowRoot>();
  readonly #played = new Set<WeakRef<HTMLVideoElement>>();

  /** `enter` is called for each frame within it that has its origin. */
  constructor(
    readonly recorder: Recorder,
    enter: (frame: Window) => void,
  ) {
    const watch = frameWatcher(enter);
    watch(document);
    // A frame's first document takes the place of an empty one, in the same window.
    addEventListener('readystatechange', () => watch(document), true);
    afterEachCall(Element.prototype, 'attachShadow', (host, _, root) => {
      this.#shadowRoots.set(host, root as ShadowRoot);
      watch(root as ShadowRoot);
    });
    for (const name of ['play', 'load'] as const) {
      afterEachCall(HTMLMediaElement.prototype, name, (media) => {
        const isNew = media instanceof HTMLVideoElement && !media.isConnected && !this.looseVideos().includes(media);
        if (isNew) this.#played.add(new WeakRef(media));
      });
    }
  }

  /** That of the frame which a node is in, if it has one. */
  static of(node: Node): Realm | undefined {
    const { defaultView } = node.ownerDocument ?? (node as Document);
    return defaultView ? Reflect.get(defaultView, Symbol.for(AGENT_KEY))?.realm : undefined;
  }

  /** Also a closed one. */
  shadowRootOf(element: Element): ShadowRoot | undefined {
    return element.shadowRoot ?? this.#shadowRoots.get(element);
  }

  /** Those that play outside the document, as for a canvas. */
  looseVideos(): HTMLVideoElement[] {
    return [...this.#played].flatMap((reference) => {
      const video = reference.deref();
      if (video && !video.isConnected) return [video];
      this.#played.delete(reference);
      return [];
    });
  }
}

/**
 * A reload runs the panel's script only in the top frame. But the window of a new frame is there before its document,
 * so the script can enter it ahead of the frame's own.
 */
function frameWatcher(enter: (frame: Window) => void): (root: Document | ShadowRoot) => void {
  const search = (node: Node): void => {
    if (!('querySelectorAll' in node)) return;
    for (const each of [node, ...(node as Element).querySelectorAll('iframe')]) {
      const frame = (each as HTMLIFrameElement).contentDocument?.defaultView;
      if (frame && !(Symbol.for(AGENT_KEY) in frame)) enter(frame);
    }
  };
  const observer = new MutationObserver((records) => records.forEach(({ addedNodes }) => addedNodes.forEach(search)));
  return (root) => {
    observer.observe(root, { childList: true, subtree: true });
    search(root);
  };
}
