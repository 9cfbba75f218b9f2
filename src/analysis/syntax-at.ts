import { codecOfString } from '../codecs/registry.js';
import type { VideoChunk } from '../demux/types.js';
import type { SyntaxNode, SyntaxReader } from '../codecs/syntax-node.js';

/**
 * The units of the picture with this timestamp, after the earlier ones that it uses. The first chunk must have a
 * `config`. There are none if the picture does not come, or for a codec that we cannot read.
 */
export async function syntaxAt(
  chunks: AsyncIterable<VideoChunk> | Iterable<VideoChunk>,
  timestamp: number,
): Promise<SyntaxNode[]> {
  let reader: SyntaxReader | undefined;
  for await (const chunk of chunks) {
    if (chunk.config) {
      const open = await codecOfString(chunk.config.codec)?.syntax?.();
      reader = open?.(chunk.config);
    }
    if (!reader) break;
    if (chunk.timestamp === timestamp) return reader.describe(chunk.data);
    reader.pass(chunk.data);
  }
  return [];
}
