// Annex A, by the level that the container states.

import { excessesAmong } from '../../conformance.js';
import type { AccessUnit, Level, OpenConformanceReader, SequencePromises } from '../../conformance.js';
import { frameFollower, samplesOf, sumOver, understates } from '../../superblock/analysis/conformance.js';
import { ChunkParser } from '../syntax/chunks.js';
import type { Vp9Frame } from '../syntax/chunks.js';
import { codecStringOf, lowestLevelFor, statedLevelOf } from '../syntax/levels.js';
import type { LevelRow } from '../syntax/levels.js';

export const openConformanceReader: OpenConformanceReader = ({ recordString }) => {
  const follow = frameFollower<Vp9Frame>(new ChunkParser(() => {}));
  const row = statedLevelOf(recordString);
  const level = row && limitsOf(row);
  let sequence: SequencePromises | undefined;
  return {
    metadata: {},
    recordString,
    understates,
    read(data) {
      const { decoded, shown } = follow(data);
      const frame = shown.at(0) ?? decoded.at(0);
      if (!frame) return [];
      const { codedWidth, codedHeight, bitDepth } = frame.format;
      const codecString = codecStringOf(frame.header.Profile, lowestLevelFor(codedWidth, codedHeight), bitDepth);
      if (sequence?.codecString !== codecString) sequence = { codecString, level, buffers: [] };
      return [
        {
          sequence,
          samples: sumOver(shown, samplesOf),
          bytes: { nal: data.length, vcl: data.length, bare: data.length },
          ...(row ? demandsOf(decoded, row) : { excesses: [] }),
        },
      ];
    },
  };
};

function limitsOf([major, minor, samplesPerSecond, , , kilobitsPerSecond, bufferKilobits]: LevelRow): Level {
  const buffer = { bitRate: 1000 * kilobitsPerSecond, size: 1000 * bufferKilobits };
  return {
    name: `level ${major}${minor ? `.${minor}` : ''}`,
    samplesPerSecond,
    buffers: { nal: buffer, vcl: buffer },
    peakBytesPerSecond: Infinity,
    firstPictureBytes: Infinity,
  };
}

function demandsOf(frames: Vp9Frame[], row: LevelRow): Pick<AccessUnit, 'excesses' | 'loads'> {
  const [, , samplesPerSecond, samples, side, , , , tileColumns] = row;
  const excesses = frames.flatMap((frame) =>
    excessesAmong([
      ['luma samples in a picture', samplesOf(frame), samples],
      ['luma samples on a side', Math.max(frame.format.codedWidth, frame.format.codedHeight), side],
      ['columns of tiles', 1 << frame.header.tile_cols_log2, tileColumns],
    ]),
  );
  const loads = [{ what: 'decoded luma samples', value: sumOver(frames, samplesOf), limit: samplesPerSecond }];
  return { excesses, loads };
}
