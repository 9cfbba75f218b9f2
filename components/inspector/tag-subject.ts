import { StreamAnalysis } from '../../src/analysis/stream-analysis.js';
import type { TimelineUpdate } from '../../src/analysis/timeline.js';
import { codecNamed } from '../../src/codecs/registry.js';
import type { InspectorPort } from '../../src/inspector/protocol.js';
import { portTo } from '../../src/inspector/session.js';
import type {
  ShownPicture,
  SourceAnalysis,
  SourceFacts,
  Subject,
  SubjectControls,
  SubjectScreen,
  SubjectSource,
  SubjectVideo,
} from '../../src/inspector/subject.js';
import { isStream } from '../../src/player/connection.js';
import type { Player } from '../../src/player/player.js';
import type { Resource } from '../../src/player/resource.js';
import type { TrueCounts } from '../../src/player/true-counts.js';
import type { DecodedPicture } from '../../src/worker/protocol.js';
import type { MediaElement } from '../media-element.js';

/** An `<mv-video>`, with the parts that it does not show to the page. */
export interface TagParts {
  video: MediaElement & SubjectVideo;
  player: Player;
  screen: SubjectScreen;
  controls: SubjectControls;
}

export function portToTag(parts: TagParts): InspectorPort {
  return portTo(new TagSubject(parts));
}

class TagSubject implements Subject {
  readonly video: TagParts['video'];
  readonly screen: SubjectScreen;
  readonly controls: SubjectControls;
  readonly #player: Player;
  // Weak, so that a port that nobody listens to holds on to nothing.
  readonly #sources = new WeakMap<Resource, TagSource>();
  readonly #pictures = new WeakMap<DecodedPicture, ShownPicture>();

  constructor({ video, player, screen, controls }: TagParts) {
    this.video = video;
    this.screen = screen;
    this.controls = controls;
    this.#player = player;
  }

  get source(): SubjectSource {
    const { resource } = this.#player;
    let source = this.#sources.get(resource);
    if (source?.retryCount !== resource.retryCount) {
      source = new TagSource(this.#player);
      this.#sources.set(resource, source);
    }
    return source;
  }

  get picture(): ShownPicture | undefined {
    const { playback } = this.#player.resource;
    if (!playback?.shown) return undefined;
    const { shown, counts } = playback;
    if (!this.#pictures.has(shown)) this.#pictures.set(shown, shownPicture(shown, counts));
    return this.#pictures.get(shown);
  }

  get queueLength(): number {
    return this.#player.resource.playback?.queueLength ?? 0;
  }

  watch(changed: () => void): () => void {
    const controller = { hostUpdated: changed };
    this.video.addController(controller);
    return () => this.video.removeController(controller);
  }
}

/** One try at the source that the player has when this is made. */
class TagSource implements SubjectSource {
  readonly retryCount: number;
  readonly #player: Player;
  readonly #resource: Resource;

  constructor(player: Player) {
    this.#player = player;
    this.#resource = player.resource;
    this.retryCount = player.resource.retryCount;
  }

  get name(): string | undefined {
    const { source } = this.#resource;
    const isWebAddress = typeof source === 'string' && /^(https?|file):/.test(source);
    return isWebAddress ? new URL(source).pathname.split('/').at(-1) : (source as File | null)?.name;
  }

  get loaded(): boolean {
    return this.#resource.loaded && this.#resource.playback?.shown !== undefined;
  }

  get failure(): string | undefined {
    return this.#resource.failure?.cause.message;
  }

  get facts(): SourceFacts | undefined {
    const facts = this.#resource.playback?.facts;
    return facts && { ...facts, codecTitle: codecNamed(facts.codec).title };
  }

  requestBlocks(): void {
    this.#resource.analysed = true;
    this.#player.update();
  }

  async analyse(onUpdate: (update: TimelineUpdate) => void): Promise<SourceAnalysis> {
    const { source, blobUrl, feeder } = this.#resource;
    const reader = feeder?.openReader();
    if (reader) return new StreamAnalysis(reader.port, {}, onUpdate, () => reader.close());
    if (source === null || isStream(source)) throw new Error('A stream of bytes cannot be read a second time.');
    return new StreamAnalysis(blobUrl ? await blobUrl.reach() : source, this.#player.sourceOptions, onUpdate);
  }
}

/** After a seek, block data may have to wait for its order counts. */
function shownPicture(picture: DecodedPicture, counts: TrueCounts): ShownPicture {
  const { info, trace } = picture.content;
  return {
    format: info?.format,
    interlaced: Boolean(info?.firstField),
    // Tracing slows decoding down.
    decodeTime: trace ? undefined : info?.decodeTime,
    get blocks() {
      return counts.knownBlocksOf(picture);
    },
    whenBlocksKnown: () => counts.blocksOf(picture),
  };
}
