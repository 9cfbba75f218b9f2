import { MATROSKA, WEBM } from 'mediabunny';
import { truncatedFile } from '../errors.js';
import { libraryAudio } from '../library/audio.js';
import { createInput, firstVideoTrack } from '../library/input.js';
import { librarySource } from '../library/source.js';
import { libraryVideo } from '../library/video.js';
import { headOf } from '../sources/byte-stream.js';
import { microseconds, whereFrom } from '../streams.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { openVideo } from '../track/container-video.js';

/** Enough to hold the EBML header and the size of the Segment. */
const HEAD_BYTES = 256;
const MIN_FILE_BYTES = 64;
const SEGMENT_ID = 0x18538067;
const ID_BYTES = 4;

export async function open(source: Bytes, context: ReaderContext): Promise<Streams> {
  const statedSize = statedMatroskaSize(await headOf(source, HEAD_BYTES));
  // The size of a stream is known only once it has ended.
  const isCut = (): boolean => (statedSize ?? MIN_FILE_BYTES) > (source.size ?? Infinity);
  const checkEnd = async (): Promise<void> => {
    if (isCut()) throw truncatedFile(`it has ${source.size}${statedSize ? ` of its ${statedSize}` : ''} bytes`);
  };
  const input = createInput(librarySource(source), [MATROSKA, WEBM], context);
  try {
    const track = await firstVideoTrack(input);
    const findEnd = async (): Promise<number | undefined> => {
      const end = isCut() ? null : await track.getDurationFromMetadata();
      return end ? microseconds(end) : undefined;
    };
    const video = await openVideo(await libraryVideo(track, { findEnd, checkEnd }), context);
    const container = (await input.getFormat()) === WEBM ? 'webm' : 'matroska';
    return { container, video, audio: await libraryAudio(track, context), ...whereFrom(source) };
  } catch (error) {
    await checkEnd();
    throw error;
  }
}

/** Where the file should end, by the size of its Segment element; `undefined` if a live muxer left that open. */
function statedMatroskaSize(head: Uint8Array): number | undefined {
  const header = readSize(head, ID_BYTES);
  const at = header.bodyStart + (header.size ?? 0);
  if (head.subarray(at, at + ID_BYTES).reduce((id, byte) => id * 256 + byte, 0) !== SEGMENT_ID) return undefined;
  const { bodyStart, size } = readSize(head, at + ID_BYTES);
  return size === undefined ? undefined : bodyStart + size;
}

/** An integer of variable length (RFC 8794, 4). All ones mean an unknown size. */
function readSize(bytes: Uint8Array, at: number): { bodyStart: number; size: number | undefined } {
  const length = Math.clz32(bytes[at]) - 23;
  const mask = 0xff >> length;
  const rest = bytes.subarray(at + 1, at + length);
  const isUnknown = (bytes[at] & mask) === mask && rest.every((byte) => byte === 0xff);
  const size = rest.reduce((value, byte) => value * 256 + byte, bytes[at] & mask);
  return { bodyStart: at + length, size: isUnknown ? undefined : size };
}
