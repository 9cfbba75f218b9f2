import type { RawStream, VideoCodecName } from '../../codecs/codec.js';
import { CODECS } from '../../codecs/registry.js';

/** The codec whose raw stream starts with these bytes, and how to read it. */
export async function rawStreamOf(head: Uint8Array): Promise<{ codec: VideoCodecName; stream: RawStream } | undefined> {
  for (const { name, rawStream } of CODECS) {
    const stream = await rawStream?.(head);
    if (stream) return { codec: name, stream };
  }
  return undefined;
}
