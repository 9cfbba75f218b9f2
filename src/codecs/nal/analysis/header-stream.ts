import { MvVideoError } from '../../../base/errors.js';
import type { Warn } from '../../../engine/stream-decoder.js';
import type { HeaderStream, PictureHeaders } from '../../header-stream.js';
import { splitNalUnits } from '../nal-framing.js';

/** Groups NAL units into pictures. The codec's decoder uses the same one, so that both count alike. */
interface Parser<Coded> {
  readonly lengthSize: number;
  parse(units: Uint8Array[]): Iterable<Coded>;
}

export function nalHeaderStream<Coded>(
  createParser: (warn: Warn) => Parser<Coded>,
  describe: (pictures: Coded[], chunkIndex: number, warn: Warn) => PictureHeaders[],
): HeaderStream {
  /** Those of the configuration record count as the first chunk's. */
  const faults: MvVideoError[] = [];
  const warn: Warn = (fault) => void faults.push(fault);
  const parser = createParser(warn);
  let chunkCount = 0;
  return {
    read(data) {
      const chunkIndex = chunkCount++;
      let pictures: PictureHeaders[] = [];
      try {
        pictures = describe([...parser.parse(splitNalUnits(data, parser.lengthSize))], chunkIndex, warn);
      } catch (error) {
        if (!(error instanceof MvVideoError && error.code === 'damaged-stream')) throw error;
        warn(error);
      }
      return { pictures, damage: faults.splice(0).at(0) };
    },
  };
}
