import type { OpenHeaderStream } from '../../header-stream.js';
import { frameHeaderStream } from '../../superblock/analysis/header-stream.js';
import { ChunkParser } from '../syntax/chunks.js';
import type { Vp9Frame } from '../syntax/chunks.js';
import { frameTypeOf } from '../syntax/frame-header.js';
import { statedLevelOf } from '../syntax/levels.js';

export const openHeaderStream: OpenHeaderStream = ({ recordString }) => {
  const stated = statedLevelOf(recordString);
  const level = stated && stated[0] + stated[1] / 10;
  return frameHeaderStream<Vp9Frame>(
    (warn) => new ChunkParser(warn),
    ({ header, format, data }) => {
      const { segmentation_enabled, features } = header.segmentation;
      return {
        qp: header.quantization.base_q_idx,
        isQpUniform: !segmentation_enabled || features.every(({ quantizer }) => quantizer === undefined),
        bytes: data.length,
        labels: { frameType: frameTypeOf(header) },
        sequence: () => ({ profile: String(header.Profile), level, format }),
      };
    },
  );
};
