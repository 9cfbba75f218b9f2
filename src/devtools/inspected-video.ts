import { VideoSubject } from '../../components/attach/video-subject.js';
import type { InspectedAttachment } from '../../components/attach/video-subject.js';
import type { ParsedPicture } from '../attach/parser-session.js';
import type { ParserSource } from '../attach/parser.js';
import type { VideoAccess } from '../attach/video-access.js';
import { WatchedVideo } from '../attach/watched-video.js';
import { messageOf } from '../base/errors.js';
import { BlockData } from '../blocks/block-data.js';
import type { Explanation } from '../blocks/explanation.js';
import { transferablesOf } from '../blocks/transfer.js';
import type { InspectorPort } from '../inspector/protocol.js';
import { portTo } from '../inspector/session.js';
import { changedView, DEFAULT_VIEW } from '../render/view.js';
import type { View } from '../render/view.js';
import { RemoteVideo } from './remote-video.js';
import { takeSome } from './wire.js';
import type { VideoOrders, VideoState } from './wire.js';

/** Does for a `<video>` of the inspected page what `attach` does, but parses and decodes in the panel. */
export class InspectedVideo implements InspectedAttachment {
  readonly element: RemoteVideo;
  readonly watched: WatchedVideo;
  readonly subject: VideoSubject;
  readonly port: InspectorPort;
  readonly watchers = new Set<() => void>();
  inspect = true;
  #view: View = DEFAULT_VIEW;
  /** The pictures that the page has, with the numbers that it knows them by. */
  #sent = new Map<ParsedPicture, number>();
  #sentCount = 0;

  /** All ends with `signal`. */
  constructor(state: VideoState, source: ParserSource, signal: AbortSignal) {
    const element = (this.element = new RemoteVideo(state));
    const access: VideoAccess = {
      follow(changed) {
        element.addEventListener('change', changed, { signal });
        return element;
      },
      source: async () => source,
      isEncrypted: () => false,
    };
    this.watched = new WatchedVideo(element, access, () => this.#announce(), signal);
    this.watched.isFollowing = true;
    this.subject = new VideoSubject(this, signal);
    this.port = portTo(this.subject);
  }

  get view(): View {
    return this.#view;
  }
  set view(changes: Partial<View>) {
    const view = changedView(this.#view, changes);
    if (JSON.stringify(view) === JSON.stringify(this.#view)) return;
    this.#view = view;
    this.#announce();
  }

  get problem(): string | undefined {
    const { problem } = this.watched;
    return problem === undefined ? undefined : messageOf(problem);
  }

  async getBlocks(): Promise<BlockData> {
    return new BlockData((await this.watched.parse()).blocks);
  }

  explain(x: number, y: number): Promise<Explanation | undefined> {
    return this.watched.explain(x, y);
  }

  /** What the page is to do and to draw. It gets pictures ahead of their time, so that each can be drawn as it appears. */
  takeOrders(): VideoOrders {
    const { view } = this;
    const wanted = view.layers.length + view.marks.length > 0 ? this.watched.load.queue.pictures : [];
    const kept = [...this.#sent].filter(([picture]) => wanted.includes(picture));
    const missing = wanted.filter((picture) => !this.#sent.has(picture));
    const added = takeSome(missing, sizeOf).map((picture) => [picture, this.#sentCount++] as const);
    this.#sent = new Map([...kept, ...added]);
    const pictures = [...kept.map(([, id]) => ({ id })), ...added.map(([picture, id]) => ({ id, picture }))];
    return { commands: this.element.commands.splice(0), view, pictures };
  }

  #announce(): void {
    for (const watcher of this.watchers) watcher();
  }
}

function sizeOf({ blocks }: ParsedPicture): number {
  return transferablesOf(blocks).reduce((sum, { byteLength }) => sum + byteLength, 0);
}
