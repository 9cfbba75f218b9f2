import { asciiAt, MIB } from '../base/bytes.js';
import { ByteStream, headOf, piecesOf } from '../demux/sources/byte-stream.js';
import { Network } from '../demux/sources/http-patience.js';
import { openSource } from '../demux/sources/open-source.js';
import type { MediaInput } from '../demux/types.js';
import { MvVideoError } from '../base/errors.js';
import type { Clip, ClipFrame } from './clip.js';
import { openDecoded } from './decoded-clip.js';
import type { DecodingOptions } from './decoded-clip.js';
import { openY4m, Y4M_SIGNATURE } from './y4m-clip.js';

export interface ClipOptions extends DecodingOptions {
  /** `end` is exclusive. */
  frames?: { start: number; end: number };
}

/** Opens Y4M, or anything that we decode. The timestamps start at 0 and rise. The caller closes the clip. */
export async function openClip(input: MediaInput, { frames, ...options }: ClipOptions = {}): Promise<Clip> {
  const clip = await openWhole(input, options);
  const { start, end } = frames ?? { start: 0, end: Infinity };
  return {
    ...clip,
    frameCount: clip.frameCount && Math.max(0, Math.min(clip.frameCount, end) - start),
    frames: excerpt(clip, start, end),
  };
}

async function openWhole(input: MediaInput, options: DecodingOptions): Promise<Clip> {
  const found = await openIfY4m(input, options);
  return 'clip' in found ? found.clip : openDecoded(found.input, options).catch(mentionY4m);
}

/** Gives the clip, or else what to open in place of `input`. */
export async function openIfY4m(
  input: MediaInput,
  options: DecodingOptions,
): Promise<{ clip: Clip } | { input: MediaInput }> {
  const source = await openSource(input, { network: new Network(options.stalled) }, new AbortController().signal);
  const isStream = source instanceof ByteStream;
  try {
    const { length } = Y4M_SIGNATURE;
    const head = await headOf(source, length);
    if (asciiAt(head, 0, length) === Y4M_SIGNATURE) {
      const reader = isStream ? source : { ...piecesOf(source, 0, MIB), close: () => source.close() };
      return { clip: await openY4m(reader, isStream ? undefined : source.size, options) };
    }
  } catch (error) {
    source.close();
    throw error;
  }
  // What has been read of a pipe cannot be read again.
  const isPipe = isStream && !source.url?.protocol.startsWith('http');
  if (!isPipe) source.close();
  return { input: isPipe ? readableOf(source) : input };
}

/** What people bring to an encoder is often bare samples, which state no size. */
function mentionY4m(cause: unknown): never {
  if (!(cause instanceof MvVideoError && cause.code === 'unknown-format')) throw cause;
  throw new MvVideoError(cause.code, `${cause.message} For encoding, uncompressed video must be Y4M.`, { cause });
}

function readableOf(stream: ByteStream): ReadableStream<Uint8Array> {
  return new ReadableStream({
    pull: async (controller) => {
      const piece = await stream.next();
      if (piece) controller.enqueue(piece);
      else controller.close();
    },
    cancel: () => stream.close(),
  });
}

/** In microseconds: room for two fields. */
const MIN_DURATION = 2;

async function* excerpt({ frames, frameRate }: Clip, start: number, end: number): AsyncGenerator<ClipFrame, void> {
  let [index, earliest] = [0, 0];
  let origin: number | undefined;
  for await (const frame of frames) {
    if (index++ < start) continue;
    const timestamp = Math.max(earliest, frame.timestamp - (origin ??= frame.timestamp));
    earliest = timestamp + MIN_DURATION;
    yield { ...frame, timestamp, duration: frame.duration || Math.round(1e6 / frameRate) };
    if (index === end) return;
  }
  if (index > start) return;
  const problem =
    index === 0 ? 'no frames. Choose another file' : `no frame ${start}. Start at frame ${index - 1} or earlier`;
  throw new MvVideoError('no-video-track', `The video has ${problem}.`);
}
