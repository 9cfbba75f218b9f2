// Annex A, for the default operating point. The decoder model of Annex E is not run.

import { noteMetadata } from '../../analysis/metadata.js';
import { excessesAmong } from '../../conformance.js';
import type { AccessUnit, ConformanceReader, OpenConformanceReader, SequencePromises } from '../../conformance.js';
import { unlessDamaged } from '../../plain-track.js';
import { frameFollower, samplesOf, sumOver, understates } from '../../superblock/analysis/conformance.js';
import { codecStringOf, recordStringOf } from '../syntax/codec-strings.js';
import { configObusOf, obusOf, ObuType } from '../syntax/obu.js';
import type { SequenceHeader } from '../syntax/sequence-header.js';
import { TemporalUnitParser } from '../syntax/temporal-units.js';
import type { Av1Frame } from '../syntax/temporal-units.js';
import { LEVELS } from './level-table.js';
import { metadataOf } from './metadata.js';

/** By seq_profile: the bits of a luma sample with its chroma, before compression. */
const PIC_SIZE_PROFILE_FACTORS = [15, 30, 36];
/** The lowest that MinPicCompressRatio can be. It rises with the speed of decoding, which only Annex E tells. */
const LEAST_COMPRESSION = 0.8;
const FREE_BYTES = 128;
const TILES_A_SECOND_FOR_EACH = 120;

type LevelRow = (typeof LEVELS)[number];

export const openConformanceReader: OpenConformanceReader = ({ description }) => {
  const parser = new TemporalUnitParser(() => {}, description);
  const follow = frameFollower<Av1Frame>(parser);
  const promises = new WeakMap<SequenceHeader, SequencePromises>();
  const metadata: ConformanceReader['metadata'] = {};
  const readMetadata = (data: Uint8Array): void =>
    unlessDamaged(() => {
      for (const { obu_type, payload } of obusOf(data))
        if (obu_type === ObuType.METADATA) noteMetadata(metadata, metadataOf(payload));
    });
  readMetadata(configObusOf(description));
  return {
    metadata,
    recordString: recordStringOf(description),
    understates,
    read(data) {
      readMetadata(data);
      const { decoded, shown } = follow(data);
      const header = parser.sequence?.header;
      if (!header || decoded.length + shown.length === 0) return [];
      const sequence = promises.get(header) ?? promisesOf(header);
      promises.set(header, sequence);
      const row = levelRowOf(header);
      const bytes = sumOver(decoded, (frame) => frame.bytes);
      return [
        {
          sequence,
          samples: sumOver(shown, samplesOf),
          bytes: { nal: bytes, vcl: bytes, bare: bytes },
          ...(row ? demandsOf(decoded, row) : { excesses: [] }),
        },
      ];
    },
  };
};

function levelRowOf({ operatingPoints: [{ seq_level_idx }] }: SequenceHeader): LevelRow | undefined {
  return LEVELS.find(([major, minor]) => 4 * (major - 2) + minor === seq_level_idx);
}

function promisesOf(header: SequenceHeader): SequencePromises {
  const codecString = codecStringOf(header);
  const row = levelRowOf(header);
  if (!row) return { codecString, buffers: [] };
  const [major, minor, , , , MaxDisplayRate, , , MainMbps, HighMbps] = row;
  const [{ seq_tier }] = header.operatingPoints;
  const bitRate = 1e6 * (seq_tier ? HighMbps : MainMbps) * (header.seq_profile + 1);
  const buffer = { bitRate, size: bitRate };
  const level = {
    name: `level ${major}.${minor}${seq_tier ? ' (High tier)' : ''}`,
    samplesPerSecond: MaxDisplayRate,
    buffers: { nal: buffer, vcl: buffer },
    peakBytesPerSecond: Infinity,
    firstPictureBytes: Infinity,
  };
  return { codecString, level, buffers: [] };
}

function demandsOf(frames: Av1Frame[], row: LevelRow): Pick<AccessUnit, 'excesses' | 'loads'> {
  const [, , MaxPicSize, MaxHSize, MaxVSize, , MaxDecodeRate, MaxHeaderRate, , , , , MaxTiles, MaxTileCols] = row;
  const tilesOf = ({ header }: Av1Frame): number => header.TileCols * header.TileRows;
  const excesses = frames.flatMap((frame) => {
    const { UpscaledWidth, FrameHeight, TileCols, sequence } = frame.header;
    const UncompressedSize = (samplesOf(frame) * PIC_SIZE_PROFILE_FACTORS[sequence.seq_profile]) >> 3;
    return excessesAmong([
      ['luma samples in a picture', samplesOf(frame), MaxPicSize],
      ['luma samples in a line', UpscaledWidth, MaxHSize],
      ['lines in a picture', FrameHeight, MaxVSize],
      ['tiles in a picture', tilesOf(frame), MaxTiles],
      ['columns of tiles', TileCols, MaxTileCols],
      ['bytes in a frame', frame.bytes, Math.floor(UncompressedSize / LEAST_COMPRESSION) + FREE_BYTES],
    ]);
  });
  const loads = [
    { what: 'decoded luma samples', value: sumOver(frames, samplesOf), limit: MaxDecodeRate },
    { what: 'frame headers', value: frames.length, limit: MaxHeaderRate },
    { what: 'tiles', value: sumOver(frames, tilesOf), limit: TILES_A_SECOND_FOR_EACH * MaxTiles },
  ];
  return { excesses, loads };
}
