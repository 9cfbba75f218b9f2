import { compareTools } from '../lab/comparison.js';
import type { Comparison } from '../lab/comparison.js';
import { conditionsOf, figuresOf, shareOf, signedPercent, usageOf, verdictOf } from '../lab/summary.js';
import type { Measurement } from '../lab/trial.js';
import type { Call } from './arguments.js';
import { progressOf, withClip } from './coding-call.js';
import { standardOutput } from './output.js';
import { UsageError } from './report.js';

export async function compare(call: Call): Promise<void> {
  if (!call.coding.tools?.length) throw new UsageError('compare needs at least one --tool.');
  await withClip(call, async (clip, config) => {
    const comparison = await compareTools(clip, config, { progress: progressOf(clip) });
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    await standardOutput().write(`${call.json ? JSON.stringify(comparison, null, 2) : textOf(comparison)}\n`);
  });
}

function textOf(comparison: Comparison): string {
  const { anchor, test, tools, bdRate } = comparison;
  const point = ({ kilobitsPerSecond, psnr }: Measurement): string[] => [
    kilobitsPerSecond.toFixed(1),
    psnr.y.toFixed(2),
  ];
  const planes = Object.entries(bdRate).map(([plane, rate]) => `${plane.toUpperCase()} ${signedPercent(rate, 2)}`);
  const sections = [
    [`${tools.join(' ')} against the same encoder without`, conditionsOf(comparison)],
    [`BD-rate: ${planes.join(', ')}`, verdictOf(comparison)],
    table([
      ['QP', 'Anchor kbit/s', 'PSNR-Y', 'Tools kbit/s', 'PSNR-Y'],
      ...anchor.map((without, index) => [String(without.qp), ...point(without), ...point(test[index])]),
    ]),
    table([
      ['Over the four QPs', 'Anchor', 'Tools', 'Change'],
      ...figuresOf(comparison).map((row) => [`${row.name} (${row.unit})`, row.anchor, row.test, row.change]),
    ]),
    usageOf(test).map((usage) => `${usage.tool} was chosen in ${shareOf(usage)} (${usage.count} of ${usage.total})`),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** The first column is set to the left, and the others to the right. */
function table(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, at) => (at ? cell.padStart(widths[at]) : cell.padEnd(widths[at]))).join('  '),
  );
}
