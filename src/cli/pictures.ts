import type { Picture } from '../picture/picture.js';
import { codecNamed } from '../codecs/registry.js';
import { decodeTrack } from '../decoder/read-pictures.js';
import { truncatedFile } from '../codecs/errors.js';
import { openForDecoding } from '../demux/open-media.js';
import type { OpenedMedia } from '../demux/open-media.js';
import { MvVideoError } from '../base/errors.js';
import { counted } from '../base/wording.js';
import type { Call } from './arguments.js';
import { inputOf } from './input.js';
import { tell, Warnings } from './report.js';

const PROGRESS_MILLISECONDS = 250;

/** Takes a picture, which is closed afterwards. Returns false to stop. */
type PictureHandler = (picture: Picture, media: OpenedMedia) => Promise<boolean> | boolean;

/** Decodes the call's file. Damage is thrown once all that could be decoded has been handled. */
export async function forEachPicture(call: Call, handle: PictureHandler): Promise<void> {
  const { threads, verify, frameRate } = call;
  const warnings = new Warnings();
  const media = await openForDecoding(await inputOf(call.file), {
    frameRate,
    warning: warnings.add,
    stalled: warnings.stalled,
  });
  const tally = new Tally();
  try {
    const options = { threads, verify, blocks: call.command === 'blocks', warning: warnings.add };
    const showProgress = progressLine();
    for await (const picture of decodeTrack(media.video, options, (chunk) => (tally.lastFed = chunk.timestamp))) {
      try {
        tally.add(picture);
        if (!(await handle(picture, media))) break;
      } finally {
        picture.close();
      }
      showProgress(tally.pictures);
      if (tally.pictures === 1) keepHeapSmall();
    }
  } finally {
    media.close();
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
  tally.checkDamage(media, warnings.firstDamage);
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

  add({ info }: Picture): void {
    const index = this.pictures++;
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
      return tell(`warning: The stream starts mid-GOP, so ${counted(this.#damaged, 'picture')} had to be concealed.`);
    }
    const hasNoEnd = ['annex-b', 'mpeg-ts', 'mpeg-ps'].includes(container);
    if (hasNoEnd && this.#damaged === 1 && this.#firstDamaged.timestamp === this.lastFed) {
      if (!isCutCleanly) throw truncatedFile('it ends inside a picture, the rest of which was concealed');
      return tell('warning: The capture stops inside its last picture, the rest of which was concealed.');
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
    if (match === 0) tell('warning: The stream carries no picture hashes, so nothing was verified.');
    else tell(`verified ${match} of ${counted(this.pictures, 'picture')}`);
  }
}

function progressLine(): (pictures: number) => void {
  const start = performance.now();
  let shown = start;
  return (pictures) => {
    if (!process.stderr.isTTY || performance.now() - shown < PROGRESS_MILLISECONDS) return;
    shown = performance.now();
    process.stderr.write(`\r\x1b[K${pictures} pictures, ${((1000 * pictures) / (shown - start)).toFixed(1)} a second`);
  };
}
