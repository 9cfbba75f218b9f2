import { capabilitiesOf } from '../demux/capabilities.js';
import { codecNamed, ownCodecTitles } from '../codecs/registry.js';
import { MAX_REORDERING } from '../codecs/samples.js';
import { openForDecoding, openMedia } from '../demux/open-media.js';
import type { MediaInput, OpenOptions, VideoChunk, VideoTrack } from '../demux/types.js';
import { abortable, Changes } from '../base/waiting.js';
import { MvVideoError } from '../base/errors.js';
import type { DecodeOptions, MvVideoDecoderConfig } from '../engine/decoder-types.js';
import { MvVideoDecoder } from './decoder.js';
import { DisplayIndices } from './display-indices.js';
import { LaterShowings } from './later-showings.js';
import { OrderCounts } from './order-counts.js';
import type { Picture } from '../picture/picture.js';

/** How `readPictures` reads and decodes. `warning` also receives damage that was concealed. */
export interface ReadPicturesOptions
  extends Omit<OpenOptions, 'progress'>, Pick<MvVideoDecoderConfig, 'blocks' | 'trace' | 'verify' | 'threads'> {
  /** Start with the picture that is shown at this time, in microseconds, or with the one that has this index. */
  from?: { time: number } | { index: number };
  /**
   * With `from`, whether order counts are those of the whole stream, as by default. That takes reading the headers
   * back to where the stream last reset them. With `false` they may count from where decoding began.
   */
  exactOrderCounts?: boolean;
}

/** @internal */
export interface TrackOptions extends ReadPicturesOptions, Pick<MvVideoDecoderConfig, 'parseOnly' | 'residual'> {}

/** Enough to keep the decoder busy while the caller works on a picture. */
const MAX_QUEUED_CHUNKS = 2;
const MAX_READY_PICTURES = 2;

/**
 * Decodes the first video track of a source, and gives its pictures in display order. Leaving the loop frees
 * everything. A fault in the source is thrown after the pictures that come before it.
 *
 * Closing each picture saves time. One that is still open when the loop goes on is copied out of the decoder, and
 * stays usable.
 */
export async function* readPictures(
  source: MediaInput,
  options: ReadPicturesOptions = {},
): AsyncGenerator<Picture, void> {
  const media = await (options.from ? openMedia : openForDecoding)(source, options);
  const { from, exactOrderCounts = true, signal } = options;
  const correct =
    from && exactOrderCounts && capabilitiesOf(media).canReadAgain
      ? new OrderCounts(media.video).corrector(signal)
      : undefined;
  try {
    for await (const picture of decodeTrack(media.video, options)) {
      try {
        await correct?.(picture);
        yield picture;
      } finally {
        picture.leaveDecoder();
      }
    }
  } finally {
    media.close();
  }
}

/**
 * The caller closes the pictures. `fed` is told of each chunk that goes to the decoder, and is waited for.
 * @internal
 */
export async function* decodeTrack(
  track: VideoTrack,
  { blocks, trace, verify, threads, parseOnly, residual, from, signal, warning }: TrackOptions,
  fed?: (chunk: VideoChunk) => unknown,
): AsyncGenerator<Picture, void> {
  if (!codecNamed(track.codec).decoder) throw notOurCodec(track);
  const first = from ? await track.findFrame(from, signal) : { index: 0, timestamp: 0 };
  const indices = blocks || trace || parseOnly ? new DisplayIndices(first.index) : undefined;
  const ready: Picture[] = [];
  const changes = new Changes();
  const stop = new AbortController();
  let outcome: { error?: unknown } | undefined;
  const end = (result: { error?: unknown }): void => {
    outcome ??= result;
    changes.announce();
  };
  const decoder = new MvVideoDecoder({
    output: (picture) => {
      if (picture.timestamp < first.timestamp || stop.signal.aborted) return picture.close();
      ready.push(picture);
      changes.announce();
    },
    error: (error) => end({ error }),
    warning,
  });
  decoder.ondequeue = () => changes.announce();

  const feed = async (): Promise<void> => {
    try {
      const chunks = track.chunks({ from: first.timestamp, signal: stop.signal });
      const { showsFramesLater } = codecNamed(track.codec);
      const showings = indices && showsFramesLater ? new LaterShowings() : undefined;
      const read = indices?.readAhead(chunks) ?? chunks;
      for await (const chunk of showings?.readAhead(read) ?? read) {
        await fed?.(chunk);
        while (decoder.decodeQueueSize >= MAX_QUEUED_CHUNKS || ready.length >= MAX_READY_PICTURES) {
          await abortable(changes.next(), stop.signal);
        }
        if (chunk.config)
          decoder.configure({
            ...chunk.config,
            blocks,
            trace,
            verify,
            threads,
            parseOnly,
            residual,
            isLastResort: true,
          });
        const options = chunk.timestamp < first.timestamp ? leadInOptions(track, chunk, first.index) : {};
        decoder.decode(chunk, { ...options, shownLater: showings?.of(chunk) });
      }
    } finally {
      if (decoder.state === 'configured') await decoder.flush();
    }
  };
  feed().then(
    () => end({}),
    (error: unknown) => end({ error }),
  );

  try {
    for (let wait = Promise.resolve(); ;) {
      await abortable(wait, signal);
      const picture = ready.shift();
      if (picture) {
        changes.announce();
        if (picture.blocks) indices?.number(picture.blocks.tables);
        yield picture;
      } else if (outcome) {
        if ('error' in outcome) throw outcome.error;
        return;
      }
      wait = ready.length > 0 || outcome ? Promise.resolve() : changes.next();
    }
  } finally {
    stop.abort();
    for (const picture of ready) picture.close();
    if (decoder.state !== 'closed') decoder.close();
  }
}

/**
 * For a picture before the first that is wanted. One that may wait for output along with a wanted one is never left
 * out: that would change which of them the next key picture discards.
 */
function leadInOptions(track: VideoTrack, { timestamp }: VideoChunk, firstIndex: number): DecodeOptions {
  const isFar = timestamp >= 0 && track.frameIndexAt(timestamp) < firstIndex - MAX_REORDERING;
  return { skipIfUnreferenced: isFar, blocks: false, trace: false };
}

function notOurCodec({ codec }: VideoTrack): MvVideoError {
  return new MvVideoError(
    'unsupported-codec',
    `The video is ${codecNamed(codec).title}, which mv-video plays only through a browser's own decoder. Convert it to ${ownCodecTitles('or')}.`,
  );
}
