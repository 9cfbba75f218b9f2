import type { VideoChunk } from '../demux/types.js';
import { isOwnCodec } from '../worker/own-codecs.js';
import { HevcSyntaxReader } from './hevc/syntax-reader.js';
import type { SyntaxNode } from './syntax-node.js';

/**
 * The NAL units of the picture with this timestamp, after the parameter sets that it uses. The first chunk must have a
 * `config`. There are none if the picture does not come, or for a codec that we cannot read.
 */
export async function readSyntax(
  chunks: AsyncIterable<VideoChunk> | Iterable<VideoChunk>,
  timestamp: number,
): Promise<SyntaxNode[]> {
  let reader: HevcSyntaxReader | undefined;
  for await (const chunk of chunks) {
    if (chunk.config) reader = isOwnCodec(chunk.config.codec) ? new HevcSyntaxReader(chunk.config) : undefined;
    if (!reader) break;
    if (chunk.timestamp === timestamp) return reader.describe(chunk.data);
    reader.pass(chunk.data);
  }
  return [];
}
