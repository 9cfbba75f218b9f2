// The general limits of Annex A.

/** Tables A.8 and A.9. The pairs are for the Main and the High tier, and their bits count in units that the profile sets. */
export interface HevcLevel {
  general_level_idc: number;
  MaxLumaPs: number;
  MaxLumaSr: number;
  MaxSliceSegmentsPerPicture: number;
  MaxTileRows: number;
  MaxTileCols: number;
  MaxCPB: [number, number];
  MaxBR: [number, number];
  MinCrBase: [number, number];
}

// Levels below 4 have no High tier, and repeat the Main one.
// prettier-ignore
export const LEVELS: HevcLevel[] = [
  [30, 36_864, 552_960, 16, 1, 1, 350, 350, 128, 128, 2, 2],
  [60, 122_880, 3_686_400, 16, 1, 1, 1500, 1500, 1500, 1500, 2, 2],
  [63, 245_760, 7_372_800, 20, 1, 1, 3000, 3000, 3000, 3000, 2, 2],
  [90, 552_960, 16_588_800, 30, 2, 2, 6000, 6000, 6000, 6000, 2, 2],
  [93, 983_040, 33_177_600, 40, 3, 3, 10_000, 10_000, 10_000, 10_000, 2, 2],
  [120, 2_228_224, 66_846_720, 75, 5, 5, 12_000, 30_000, 12_000, 30_000, 4, 4],
  [123, 2_228_224, 133_693_440, 75, 5, 5, 20_000, 50_000, 20_000, 50_000, 4, 4],
  [150, 8_912_896, 267_386_880, 200, 11, 10, 25_000, 100_000, 25_000, 100_000, 6, 4],
  [153, 8_912_896, 534_773_760, 200, 11, 10, 40_000, 160_000, 40_000, 160_000, 8, 4],
  [156, 8_912_896, 1_069_547_520, 200, 11, 10, 60_000, 240_000, 60_000, 240_000, 8, 4],
  [180, 35_651_584, 1_069_547_520, 600, 22, 20, 60_000, 240_000, 60_000, 240_000, 8, 4],
  [183, 35_651_584, 2_139_095_040, 600, 22, 20, 120_000, 480_000, 120_000, 480_000, 8, 4],
  [186, 35_651_584, 4_278_190_080, 600, 22, 20, 240_000, 800_000, 240_000, 800_000, 6, 4],
].map(([general_level_idc, MaxLumaPs, MaxLumaSr, MaxSliceSegmentsPerPicture, MaxTileRows, MaxTileCols, ...pairs]) => ({
  general_level_idc, MaxLumaPs, MaxLumaSr, MaxSliceSegmentsPerPicture, MaxTileRows, MaxTileCols,
  MaxCPB: [pairs[0], pairs[1]], MaxBR: [pairs[2], pairs[3]], MinCrBase: [pairs[4], pairs[5]],
}));

/** What a stream asks of its level, but for time. */
export interface PictureDemands {
  width: number;
  height: number;
  CtbLog2SizeY: number;
  sliceSegments: number;
  tileColumns: number;
  tileRows: number;
  /** The current one included. */
  bufferedPictures: number;
}

const FIRST_LEVEL_WITHOUT_CTB_16 = 150;

/** A.4.1 and A.4.2, each with its figure and its limit. */
export function demandsOn(level: HevcLevel, asked: PictureDemands): [what: string, value: number, limit: number][] {
  const { MaxLumaPs } = level;
  const size = asked.width * asked.height;
  const maxDpbSize = size <= MaxLumaPs / 4 ? 16 : size <= MaxLumaPs / 2 ? 12 : size <= (3 * MaxLumaPs) / 4 ? 8 : 6;
  const maxTreeUnits = level.general_level_idc < FIRST_LEVEL_WITHOUT_CTB_16 ? Infinity : 4;
  return [
    ['luma samples in a picture', size, MaxLumaPs],
    ['luma samples on a side', Math.max(asked.width, asked.height), Math.floor(Math.sqrt(8 * MaxLumaPs))],
    ['pictures in the decoded picture buffer', asked.bufferedPictures, maxDpbSize],
    ['slice segments in a picture', asked.sliceSegments, level.MaxSliceSegmentsPerPicture],
    ['columns of tiles', asked.tileColumns, level.MaxTileCols],
    ['rows of tiles', asked.tileRows, level.MaxTileRows],
    ['coding tree units in 64x64 samples', 4 ** (6 - asked.CtbLog2SizeY), maxTreeUnits],
  ];
}
