import { readStatistics } from '../analysis/read-statistics.js';
import { percentText } from '../base/figures.js';
import type { CodingMode, PictureStatistics } from '../blocks/statistics.js';
import { unitsOf } from '../blocks/units.js';
import type { Call } from './arguments.js';
import { listPictures } from './listing.js';
import type { ExitStatus } from './report.js';

type Cell = (statistics: PictureStatistics) => string | number;

const areaOf =
  (mode: CodingMode): Cell =>
  ({ modes, area }) =>
    percentText(modes.find(({ value }) => value === mode)?.area ?? 0, area);

/** Rows are written as they come, so the widths are fixed. */
const COLUMNS: [title: string, width: number, cell: Cell][] = [
  ['picture', 7, ({ index }) => index],
  ['type', 4, ({ type }) => type],
  ['POC', 5, ({ poc }) => poc],
  ['bits', 9, ({ sliceDataBits }) => sliceDataBits],
  ['QP', 5, ({ meanQp }) => meanQp.toFixed(1)],
  ['range', 6, ({ qps }) => (qps.length > 0 ? `${qps[0].value}-${qps[qps.length - 1].value}` : '-')],
  ['blocks', 6, ({ blockCount }) => blockCount],
  ['intra', 5, areaOf('intra')],
  ['inter', 5, areaOf('inter')],
  ['merge', 5, areaOf('merge')],
  ['skip', 5, areaOf('skip')],
  ['vector', 6, ({ vectors }) => (vectors.count > 0 ? vectors.meanLength.toFixed(1) : '-')],
];

export function stats(call: Call): Promise<ExitStatus> {
  return listPictures(call, readStatistics, (statistics, isFirst) => {
    const hasLongRanges = unitsOf(statistics.layout).qpRange[1] > 99;
    const lineOf = (texts: (string | number)[]): string =>
      COLUMNS.map(([title, width], at) =>
        `${texts[at]}`.padStart(title === 'range' && hasLongRanges ? width + 1 : width),
      ).join(' ');
    const line = lineOf(COLUMNS.map(([, , cell]) => cell(statistics)));
    return isFirst ? [lineOf(COLUMNS.map(([title]) => title)), line] : [line];
  });
}
