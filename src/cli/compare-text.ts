// A comparison or a ranking, for a terminal.

import { rateDifference } from '../lab/bd-rate.js';
import type { Comparison } from '../lab/comparison.js';
import { familyNamed } from '../lab/families.js';
import { figuresOf, kindRowsOf, rankingColumnsOf, shareOf, signedPercent, spanOf } from '../lab/figures.js';
import { bitChangesOf } from '../lab/grid.js';
import type { BitChanges } from '../lab/grid.js';
import { ratePointsOf, usageOf } from '../lab/measurement.js';
import type { Measurement } from '../lab/measurement.js';
import type { Ranking } from '../lab/ranking.js';
import { clipText, conditionsOf, matchOf, sideNamesOf, summaryOf, verdictOf } from '../lab/summary.js';
import { printable } from './report.js';

/** In characters, to each side of the axis. */
const BAR_LENGTH = 12;
/** From the most bits saved to the most lost. */
const MAP_MARKS = ['--', '- ', '. ', '+ ', '++'];

export function comparisonText(comparison: Comparison): string {
  const { anchor, test, bdRate } = comparison;
  const names = sideNamesOf(comparison);
  const title = familyNamed(comparison.family)?.title;
  const planes = Object.entries(bdRate).map(([plane, rate]) => `${plane.toUpperCase()} ${signedPercent(rate, 2)}`);
  return joined([
    [`${title ? `${title}: ` : ''}${matchOf(comparison)}`, conditionsOf(comparison)],
    summaryOf(comparison),
    [`BD-rate: ${planes.join(', ')}`, verdictOf(comparison)],
    pointsTable(comparison),
    table([
      ['Over the four QPs', names.anchor, names.test, 'Change'],
      ...figuresOf(comparison).map((row) => [`${row.name} (${row.unit})`, row.anchor, row.test, row.change]),
    ]),
    usageOf(test).map((usage) => `${usage.tool} was chosen in ${shareOf(usage)} (${usage.count} of ${usage.total})`),
    kindsTable(comparison),
    mapText(bitChangesOf(anchor, test)),
  ]);
}

function pointsTable(comparison: Comparison): string[] {
  const { anchor, test } = comparison;
  const names = sideNamesOf(comparison);
  const difference = rateDifference(ratePointsOf(anchor), ratePointsOf(test));
  const point = ({ kilobitsPerSecond, psnr }: Measurement): string[] => [
    kilobitsPerSecond.toFixed(1),
    psnr.y.toFixed(2),
  ];
  return table([
    ['QP', `${names.anchor} kbit/s`, 'PSNR-Y', `${names.test} kbit/s`, 'PSNR-Y', 'Bits at equal PSNR'],
    ...anchor.map((without, index) => [
      String(without.qp),
      ...point(without),
      ...point(test[index]),
      signedPercent(difference?.at(without.psnr.y) ?? null, 2),
    ]),
  ]);
}

function kindsTable(comparison: Comparison): string[] {
  const names = sideNamesOf(comparison);
  const rows = kindRowsOf(comparison);
  const bars = barsOf(rows.map(({ share }) => share));
  return table([
    ['Bits by kind (kbit)', names.anchor, names.test, 'Change', 'Of all bits'],
    ...rows.map((row, at) => [row.kind, row.anchor, row.test, row.change, signedPercent(row.share, 2), bars[at]]),
  ]);
}

function mapText({ cellSize, columns, values, scale }: BitChanges): string[] {
  if (values.every((bits) => bits === 0)) return [];
  const step = scale / 2;
  const marks = values.map((bits) => MAP_MARKS[2 + Math.sign(bits) * Math.min(2, Math.round(Math.abs(bits) / step))]);
  return [
    `Where bits were saved (-) and lost (+), in squares of ${cellSize}; a sign is about ${Math.ceil(step)} bits`,
    ...Array.from({ length: values.length / columns }, (_, row) =>
      marks
        .slice(row * columns, (row + 1) * columns)
        .join(' ')
        .trimEnd(),
    ),
  ];
}

export function rankingText(result: Ranking): string {
  const { clips, anchor, ranking } = result;
  const columns = rankingColumnsOf(result);
  const bars = barsOf(ranking.map(({ bdRate }) => bdRate ?? 0));
  return joined([
    [
      `Each against ${anchor.join(' ') || 'the same encoder without it'}; a luma BD-rate below 0 is a gain`,
      ...clips.map((clip) => `${printable(clip.name)}: ${clipText(clip)}`),
    ],
    table([
      ['Tool', 'BD-rate', 'gain | loss'.padEnd(BAR_LENGTH + 6), ...columns.map(({ head }) => printable(head))],
      ...ranking.map((entry, at) => [
        entry.tools.join('+'),
        signedPercent(entry.bdRate, 2),
        bars[at],
        ...columns.map(({ cellOf }) => cellOf(entry)),
      ]),
    ]),
  ]);
}

/** To the left of an axis for values below 0, and to its right for those above. */
function barsOf(values: number[]): string[] {
  const most = spanOf(values);
  const bar = (value: number): string => '#'.repeat(Math.max(0, Math.round((BAR_LENGTH * value) / most)));
  return values.map((value) => `${bar(-value).padStart(BAR_LENGTH)}|${bar(value).padEnd(BAR_LENGTH)}`);
}

function joined(sections: string[][]): string {
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** The first column is set to the left, and the others to the right. */
function table(rows: string[][]): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, at) => (at ? cell.padStart(widthOf(at)) : cell.padEnd(widthOf(at))))
      .join('  ')
      .trimEnd(),
  );
}
