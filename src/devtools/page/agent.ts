import type { MvVideo } from '../../../components/mv-video.js';
import type { InspectorRequest } from '../../inspector/protocol.js';
import { takeSome } from '../wire.js';
import type { DecodedChunk, PlayerSummary, TagExchange, VideoExchange, VideoOrders } from '../wire.js';
import { isClosed } from './decoder-recorder.js';
import type { DecoderLog } from './decoder-recorder.js';
import { Realm } from './realm.js';
import { TagSession } from './tag-session.js';
import { VideoSession } from './video-session.js';

const MAX_SOURCE_LENGTH = 2000;

type Player = MvVideo | HTMLVideoElement | DecoderLog;

/** Answers the panel, for a frame and all within it that have its origin. */
export class Agent {
  readonly #realm: Realm;
  readonly #prefix = Math.random().toString(36).slice(2);
  readonly #ids = new WeakMap<Player, string>();
  readonly #sessions = new Map<string, { session: TagSession | VideoSession; expiry: ReturnType<typeof setTimeout> }>();
  readonly #players = new Map<string, WeakRef<Player>>();
  #count = 0;

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  list(): PlayerSummary[] {
    this.#players.clear();
    // A frame that its parent can look into is listed there.
    if (globalThis.frameElement) return [];
    return Array.from(playersIn(document), (player) => {
      const id = this.#ids.get(player) ?? `${this.#prefix}-${this.#count++}`;
      this.#ids.set(player, id);
      this.#players.set(id, new WeakRef(player));
      return { id, ...('groups' in player ? summariseDecoder(player) : summariseElement(player)) };
    });
  }

  player(id: string): Player | undefined {
    return this.#players.get(id)?.deref();
  }

  setOverlay(id: string, overlay: string): void {
    (this.player(id) as MvVideo | undefined)?.setAttribute('overlay', overlay);
  }

  /** For an `<mv-video>`. It opens the session if need be. */
  exchange(id: string, name: string, requests: InspectorRequest[]): TagExchange {
    const known = this.#sessions.get(name)?.session;
    const session = known instanceof TagSession ? known : new TagSession(this.player(id) as MvVideo | undefined);
    this.#lease(name, session);
    return { ...session.exchange(requests), isNew: session !== known };
  }

  /** For a `<video>`. It opens the session if need be. */
  follow(id: string, name: string, orders: VideoOrders): VideoExchange {
    const known = this.#sessions.get(name)?.session;
    const open = (video: HTMLVideoElement): VideoSession =>
      new VideoSession(video, (Realm.of(video) ?? this.#realm).recorder);
    const session =
      known instanceof VideoSession && !known.isClosed ? known : open(this.player(id) as HTMLVideoElement);
    this.#lease(name, session);
    return { ...session.exchange(orders), isNew: session !== known };
  }

  /** Some of a decoder's chunks, from a serial number on. */
  chunks(id: string, from: number): DecodedChunk[] {
    const { groups } = this.player(id) as DecoderLog;
    const later = groups.flat().filter(({ serial }) => serial >= from);
    return takeSome(later, ({ data }) => data.length);
  }

  end(name: string): void {
    const { session, expiry } = this.#sessions.get(name) ?? {};
    this.#sessions.delete(name);
    clearTimeout(expiry);
    session?.close();
  }

  /** A page is not told when DevTools closes, so a session ends some time after the panel's last call. */
  #lease(name: string, session: TagSession | VideoSession): void {
    clearTimeout(this.#sessions.get(name)?.expiry);
    this.#sessions.set(name, { session, expiry: setTimeout(() => this.end(name), session.leaseMs) });
  }
}

function* playersIn(root: Document | ShadowRoot): Iterable<Player> {
  const realm = Realm.of(root);
  for (const element of root.querySelectorAll('*')) {
    const inner = realm?.shadowRootOf(element) ?? element.shadowRoot ?? (element as HTMLIFrameElement).contentDocument;
    if (element.localName === 'mv-video' || ('videoWidth' in element && element.localName === 'video'))
      yield element as Player;
    else if (inner) yield* playersIn(inner);
  }
  if (realm && root.nodeType === Node.DOCUMENT_NODE) yield* [...realm.looseVideos(), ...realm.decoders.logs];
}

function summariseElement(video: MvVideo | HTMLVideoElement): Omit<PlayerSummary, 'id'> {
  const { srcObject, localName, id } = video;
  const isTag = localName === 'mv-video';
  const address = (!isTag && video.currentSrc) || (video.getAttribute('src') ?? '');
  return {
    kind: isTag ? 'tag' : 'video',
    selector: `${localName}${id && `#${id}`}`,
    source: srcObject ? ((srcObject as File).name ?? 'srcObject') : address.slice(0, MAX_SOURCE_LENGTH),
    width: video.videoWidth ?? 0,
    height: video.videoHeight ?? 0,
    state: stateOf(video),
    overlay: (isTag && video.getAttribute('overlay')) || '',
  };
}

function stateOf(video: MvVideo | HTMLVideoElement): string {
  if (!video.matches(':defined')) return 'mv-video is not loaded';
  if (video.error) return 'failed';
  if (video.readyState === 0) return 'not loaded';
  return video.paused ? 'paused' : 'playing';
}

function summariseDecoder(log: DecoderLog): Omit<PlayerSummary, 'id'> {
  const { number, config, width, height, chunkCount } = log;
  const state = isClosed(log) ? 'closed' : 'open';
  const source = config?.codec ?? '';
  return { kind: 'decoder', selector: `VideoDecoder ${number}`, source, width, height, state, overlay: '', chunkCount };
}
