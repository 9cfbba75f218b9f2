import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TableMaker } from './numbers.js';

/** The figures of each level in a table, after the two numbers of its name. */
function levelsIn(folder: string, file: string, symbol: string): number[][] {
  const [, table] =
    new RegExp(`${symbol}\\[\\w+\\] = \\{([^]*?)\\n\\};`).exec(readFileSync(join(folder, file), 'utf8')) ?? [];
  return Array.from(table.matchAll(/LEVEL_(\d)(?:_(\d))?,([^}]*)/g), ([, major, minor = 0, figures]) =>
    [major, minor, ...(figures.match(/\d[\d.]*/g) ?? [])].map(Number),
  );
}

function levelsFile(heading: string, names: string[], levels: number[][]): string {
  const rows = levels.map((figures) => `[${figures.slice(0, names.length).join(', ')}],`);
  const type = names.map((name) => `${name}: number`).join(', ');
  return `// ${heading} Written by \`npm run make -- tables\`.\n\ntype LevelRow = [${type}];\n\nexport const LEVELS: LevelRow[] = [\n${rows.join('\n')}\n];\n`;
}

const AV1_NAMES = 'MaxPicSize MaxHSize MaxVSize MaxDisplayRate MaxDecodeRate MaxHeaderRate MainMbps HighMbps';
const VP9_NAMES = 'samplesPerSecond samples side kilobitsPerSecond bufferKilobits compressionRatio tileColumns';

export const makeTables: TableMaker = ({ aom, vpx }) => ({
  'src/codecs/av1/analysis/level-table.ts': levelsFile(
    'The levels of AV1 (A.3).',
    `major minor ${AV1_NAMES} MainCR HighCR MaxTiles MaxTileCols`.split(' '),
    // Those from 7 on are drafts.
    levelsIn(aom, 'av1/encoder/level.c', 'av1_level_defs').filter(([major]) => major < 7),
  ),
  'src/codecs/vp9/syntax/level-table.ts': levelsFile(
    'The levels of VP9 (Annex A).',
    `major minor ${VP9_NAMES}`.split(' '),
    levelsIn(vpx, 'vp9/encoder/vp9_encoder.c', 'vp9_level_defs'),
  ),
});
