import type { Picture } from '../picture/picture.js';
import { codecNamed } from '../codecs/registry.js';
import { blockDecoding, picturesOf } from '../decoder/read-blocks.js';
import { truncatedFile } from '../codecs/errors.js';
import { openForDecoding } from '../demux/open-media.js';
import type { OpenedMedia } from '../demux/open-media.js';
import { MvVideoError } from '../base/errors.js';
import { counted } from '../base/wording.js';
import type { Call } from './arguments.js';
import { inputOf } from './input.js';
import { ProgressLine, tell, UsageError, Warnings } from './report.js';

/** Takes a picture, which is closed afterwards. It may end the reading. */
type PictureHandler = (picture: Picture, media: OpenedMedia) => Promise<'stop' | void> | 'stop' | void;

/** Hears how the work on a file goes. */
export interface Watcher {
  tell(text: string): void;
  /** Is told of this many more pictures. */
  counter(pictures: number): void;
  end?(): void;
}

/** For a call that has one file. */
export function loneWatcher(): Watcher {
  const progress = new ProgressLine();
  let total = 0;
  return { tell, counter: (pictures) => progress.show((total += pictures)), end: () => progress.clear() };
}

/** Decodes the call's range of its file. Damage is thrown once all that could be decoded has been handled. */
export async function forEachPicture(call: Call, handle: PictureHandler, watcher = loneWatcher()): Promise<void> {
  const { threads, verify, command, format } = call;
  const { start, end } = call.frames;
  const warnings = new Warnings(watcher.tell);
  const media = await openForDecoding(await inputOf(call.file), {
    ...call.opening,
    warning: warnings.add,
    stalled: warnings.stalled,
  });
  const tally = new Tally(start, watcher);
  const options = {
    threads,
    verify,
    ...(command === 'blocks' && blockDecoding(call.residual)),
    from: start > 0 ? { index: start } : undefined,
    // Samples and arrays hold no order counts.
    exactOrderCounts: command === 'blocks' && format !== 'npz',
    warning: warnings.add,
  };
  try {
    for await (const picture of picturesOf(media, options, (chunk) => (tally.lastFed = chunk.timestamp))) {
      tally.add(picture);
      const verdict = await handle(picture, media);
      watcher.counter(1);
      if (verdict === 'stop' || start + tally.pictures === end) break;
      if (tally.pictures === 1) keepHeapSmall();
    }
  } finally {
    media.close();
    watcher.end?.();
  }
  tally.checkDamage(media, warnings.firstDamage);
  if (tally.pictures === 0 && start > 0) {
    const length = counted(Math.min(start, media.video.frameCount), 'picture');
    throw new UsageError(`--frames starts at ${start}, but the video has only ${length}.`);
  }
  if (verify) tally.checkHashes();
}

/**
 * Left alone, V8 keeps enlarging its young generation through a long clip. Not set sooner, because threads that start
 * after a change of flags cannot use Node's code cache.
 */
function keepHeapSmall(): void {
  process.getBuiltinModule('node:v8').setFlagsFromString('--semi-space-growth-factor=1');
}

class Tally {
  pictures = 0;
  /** The timestamp of the last picture in decoding order. */
  lastFed: number | undefined;
  readonly #hashes = { match: 0, mismatch: 0, unchecked: 0 };
  #firstMismatch: number | undefined;
  #damaged = 0;
  #firstDamaged: { index: number; timestamp: number } | undefined;

  constructor(
    private readonly firstIndex: number,
    private readonly watcher: Watcher,
  ) {}

  add({ info }: Picture): void {
    const index = this.firstIndex + this.pictures++;
    if (info.damaged) {
      this.#damaged++;
      this.#firstDamaged ??= { index, timestamp: info.timestamp };
    } else {
      this.#hashes[info.hash]++;
      if (info.hash === 'mismatch') this.#firstMismatch ??= index;
    }
  }

  checkDamage({ container, isCutCleanly, video }: OpenedMedia, warning: MvVideoError | undefined): void {
    if (!this.#firstDamaged) {
      if (warning) throw warning;
      return;
    }
    if (codecNamed(video.codec).warnsOfEveryFault && !warning) {
      return this.watcher.tell(
        `warning: The stream starts mid-GOP, so ${counted(this.#damaged, 'picture')} had to be concealed.`,
      );
    }
    const hasNoEnd = ['annex-b', 'mpeg-ts', 'mpeg-ps'].includes(container);
    if (hasNoEnd && this.#damaged === 1 && this.#firstDamaged.timestamp === this.lastFed) {
      if (!isCutCleanly) throw truncatedFile('it ends inside a picture, the rest of which was concealed');
      return this.watcher.tell('warning: The capture stops inside its last picture, the rest of which was concealed.');
    }
    throw new MvVideoError(
      'damaged-stream',
      `${this.#damaged} of ${counted(this.pictures, 'picture')} had to be concealed, from picture ` +
        `${this.#firstDamaged.index} on. Get an intact copy of the file.`,
    );
  }

  checkHashes(): void {
    const { match, mismatch } = this.#hashes;
    if (mismatch > 0) {
      throw new MvVideoError(
        'hash-mismatch',
        `The hash SEI does not match in ${mismatch} of ${counted(this.pictures, 'picture')}, from picture ` +
          `${this.#firstMismatch} on. Get an intact copy of the file.`,
      );
    }
    if (match === 0) this.watcher.tell('warning: The stream carries no picture hashes, so nothing was verified.');
    else this.watcher.tell(`verified ${match} of ${counted(this.pictures, 'picture')}`);
  }
}
