import { basename } from 'node:path';
import { Worker } from 'node:worker_threads';
import { coreCount } from '../base/platform.js';
import { compareTools, contendersOf } from '../lab/comparison.js';
import { planOf, SIDES } from '../lab/plan.js';
import type { Question } from '../lab/plan.js';
import { rankTools } from '../lab/ranking.js';
import { jsonOf, reportOf } from '../lab/summary.js';
import type { Workers } from '../lab/trial-pool.js';
import type { Call } from './arguments.js';
import { checkConfigs, clipOf, progressOf, refusingOptions } from './coding-call.js';
import { comparisonText, rankingText } from './compare-text.js';
import { standardOutput } from './output.js';
import { printable, UsageError, Warnings } from './report.js';

/** The build puts it beside this chunk. */
const TRIAL_WORKER = './trial-worker.js';

export async function compare(call: Call): Promise<void> {
  const { anchor, family, rank } = call.comparing;
  if (rank && family !== undefined) throw new UsageError('--rank conflicts with --family; choose one.');
  if (!call.coding.tools?.length && family === undefined) {
    throw new UsageError('compare needs at least one --tool, or a --family.');
  }
  const workers: Workers = {
    create: () => new Worker(new URL(TRIAL_WORKER, import.meta.url), { execArgv: [] }),
    count: call.threads ?? coreCount(),
  };
  const question = { ...call.coding, anchor, family };
  const text = await refusingOptions(() => (rank ? rankAll : compareOne)(call, question, workers));
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  await standardOutput().write(`${text}\n`);
}

/** Tools that are joined by `+` go together. */
function entriesOf({ tools = [] }: Question): string[][] {
  return tools.map((entry) => entry.split('+'));
}

async function compareOne(call: Call, question: Question, workers: Workers): Promise<string> {
  const plan = planOf({ ...question, tools: entriesOf(question).flat() });
  const clip = await clipOf(call);
  try {
    const contenders = contendersOf(clip, plan);
    checkConfigs(SIDES.map((side) => contenders[side].config));
    const comparison = await compareTools(clip, plan, workers, { progress: progressOf(clip) });
    return call.json ? reportOf(comparison) : comparisonText(comparison);
  } finally {
    clip.close();
  }
}

async function rankAll(call: Call, question: Question, workers: Workers): Promise<string> {
  const plans = entriesOf(question).map((tools) => planOf({ ...question, tools }));
  const { files } = call;
  if (files.includes('-')) throw new UsageError('--rank reads each clip several times, and so cannot take -.');
  const warnings = new Warnings();
  const hasTwins = new Set(files.map((file) => basename(file))).size < files.length;
  const sources = files.map((file) => ({
    name: hasTwins ? file : basename(file),
    open: () => clipOf({ ...call, file }, warnings),
  }));
  const ranking = await rankTools(sources, plans, workers, ({ name, clip, index, count }) =>
    progressOf(clip, `pass ${index + 1} of ${count}, ${printable(name)}: `),
  );
  return call.json ? jsonOf(ranking) : rankingText(ranking);
}
