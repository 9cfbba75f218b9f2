import { MvVideoError } from '../base/errors.js';
import { codecNamed, codecOfString, ownCodecTitles } from '../codecs/registry.js';
import { MAX_REORDERING } from '../codecs/samples.js';
import type { SyntaxNode, SyntaxReader } from '../codecs/syntax-node.js';
import { findExactFrame } from '../decoder/read-blocks.js';
import { capabilitiesOf } from '../demux/capabilities.js';
import { openForDecoding } from '../demux/open-media.js';
import type { MediaInput, OpenOptions, VideoTrack } from '../demux/types.js';

/** How `readSyntax` reads. */
export interface ReadSyntaxOptions extends Omit<OpenOptions, 'progress'> {
  /** Start with the picture that is shown at this time, in microseconds, or with the one that has this index. */
  from?: { time: number } | { index: number };
}

/** The syntax of one picture. It survives JSON. */
export interface PictureSyntax {
  /** In display order, from 0. */
  index: number;
  /** In microseconds. */
  timestamp: number;
  /** The parameter sets from before it that it uses, and then its own units. */
  units: SyntaxNode[];
}

interface Described extends Omit<PictureSyntax, 'index'> {
  duration: number;
}

/**
 * Gives the syntax tree of each picture of a source's first video track, in display order. It reads only headers.
 * A damaged unit has a `problem`. A fault in the container is thrown after the pictures that come before it.
 */
export async function* readSyntax(
  source: MediaInput,
  options: ReadSyntaxOptions = {},
): AsyncGenerator<PictureSyntax, void> {
  const { from = { index: 0 }, signal } = options;
  const media = await openForDecoding(source, options);
  try {
    const seeks = options.from && capabilitiesOf(media).canSeek;
    const first = seeks ? await findExactFrame(media.video, from, signal) : { index: 0, timestamp: 0 };
    let index = first.index;
    for await (const { timestamp, duration, units } of inDisplayOrder(describe(media.video, first.timestamp, signal))) {
      const isWanted = 'index' in from ? index >= Math.floor(from.index) : seeks || timestamp + duration > from.time;
      if (isWanted) yield { index, timestamp, units };
      index++;
    }
  } finally {
    media.close();
  }
}

/** The pictures that are shown from a time on, in decoding order. */
async function* describe(track: VideoTrack, from: number, signal?: AbortSignal): AsyncGenerator<Described, void> {
  let reader: SyntaxReader | undefined;
  // The demuxer may add parameter sets to the chunk that it starts with, so that must be an earlier one.
  for await (const { config, timestamp, duration, data } of track.chunks({ from: Math.max(0, from - 1), signal })) {
    if (config) reader = (await codecOfString(config.codec)?.syntax?.())?.(config);
    if (!reader) {
      const message = `The video is ${codecNamed(track.codec).title}, and mv-video reads the syntax only of ${ownCodecTitles('and')}.`;
      throw new MvVideoError('unsupported-codec', message);
    }
    if (timestamp >= from) yield { timestamp, duration, units: reader.describe(data) };
    reader.pass(data);
  }
}

async function* inDisplayOrder(pictures: AsyncIterable<Described>): AsyncGenerator<Described, void> {
  const held: Described[] = [];
  try {
    for await (const picture of pictures) {
      held.splice(held.findLastIndex(({ timestamp }) => timestamp <= picture.timestamp) + 1, 0, picture);
      if (held.length > MAX_REORDERING) yield* held.splice(0, 1);
    }
  } catch (error) {
    if (error instanceof MvVideoError) yield* held;
    throw error;
  }
  yield* held;
}
