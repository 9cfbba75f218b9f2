// Opening a file with mediabunny.

import { Input, UnsupportedInputFormatError } from 'mediabunny';
import type { InputFormat, InputVideoTrack, Source } from 'mediabunny';
import { encryptedVideo, noVideoTrack, unknownFormat } from '../errors.js';
import type { ReaderContext } from '../streams.js';
import { codecOf } from './video.js';

export function createInput(source: Source, formats: InputFormat[], { closed }: ReaderContext): Input {
  const isobmff = { resolveKeyId: (): Promise<never> => Promise.reject(encryptedVideo()) };
  const input = new Input({ source, formats, formatOptions: { isobmff, hls: { offsetTimestampsByDateTime: false } } });
  if (closed.aborted) input.dispose();
  else closed.addEventListener('abort', () => input.dispose());
  return input;
}

/** A thumbnail in some other codec may come before the video. */
export async function firstVideoTrack(input: Input): Promise<InputVideoTrack> {
  const tracks = await input.getVideoTracks().catch((error: unknown) => {
    throw error instanceof UnsupportedInputFormatError
      ? unknownFormat('The file is not a video in a known format')
      : error;
  });
  if (tracks.length === 0) throw noVideoTrack();
  for (const track of tracks) if (await codecOf(track)) return track;
  return tracks[0];
}
