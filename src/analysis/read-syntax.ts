import { loadNalCodec } from '../codecs/nal/track/load-codec.js';
import { codecOfString } from '../codecs/registry.js';
import type { VideoChunk } from '../demux/types.js';
import { ANALYSERS } from '../codecs/analysers.js';
import type { SyntaxNode } from '../codecs/syntax-node.js';
import type { SyntaxReader } from '../codecs/nal/analysis/syntax-reader.js';

/**
 * The NAL units of the picture with this timestamp, after the parameter sets that it uses. The first chunk must have a
 * `config`. There are none if the picture does not come, or for a codec that we cannot read.
 */
export async function readSyntax(
  chunks: AsyncIterable<VideoChunk> | Iterable<VideoChunk>,
  timestamp: number,
): Promise<SyntaxNode[]> {
  let reader: SyntaxReader | undefined;
  for await (const chunk of chunks) {
    if (chunk.config) {
      const codec = codecOfString(chunk.config.codec)?.name;
      reader = codec && ANALYSERS[codec]?.syntaxReader().configure(await loadNalCodec(codec), chunk.config);
    }
    if (!reader) break;
    if (chunk.timestamp === timestamp) return reader.describe(chunk.data);
    reader.pass(chunk.data);
  }
  return [];
}
