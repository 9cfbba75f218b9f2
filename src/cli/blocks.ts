import { mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { coreCount } from '../base/platform.js';
import { counted } from '../base/wording.js';
import type { Call } from './arguments.js';
import { exportsOf, isToFolder } from './block-outputs.js';
import type { Export } from './block-outputs.js';
import { exportBlocks, isWrittenInPlace } from './export-blocks.js';
import type { ExportTask } from './export-blocks.js';
import { startJob, startJobThread } from './jobs.js';
import type { Job } from './jobs.js';
import { loneWatcher } from './pictures.js';
import { describe, ProgressLine, tell, UsageError } from './report.js';
import { attemptWrite, placeOf, statOf, STOP_SIGNALS, temporaryIn } from './staged-file.js';

/** More are only run when asked for, as each takes memory. */
const MAX_AUTOMATIC_JOBS = 8;

export async function blocks(call: Call): Promise<void> {
  const { output = '-', format } = call;
  const exports = exportsOf(call);
  if (format === 'npz' && output === '-' && process.stdout.isTTY) {
    throw new UsageError('Arrays are not for a terminal; name a file with -o.');
  }
  if (isToFolder(call)) attemptWrite(output, () => mkdirSync(output, { recursive: true }));
  // A write to a pipe may block, and so would keep a signal's handler from running.
  const run = new Run(exports.some((each) => !isWrittenInPlace(each.output)) ? STOP_SIGNALS : []);
  try {
    await (exports.length > 1
      ? exportAll(call, exports, run)
      : run.withTask(exports[0], (task) => exportOne(call, task)));
  } finally {
    await run.end();
  }
}

function jobsOf({ jobs }: Call): number {
  return jobs ?? Math.min(coreCount(), MAX_AUTOMATIC_JOBS);
}

/** The jobs take a part each of a long file. Otherwise they become the threads of its decoder. */
async function exportOne(call: Call, task: ExportTask): Promise<void> {
  const watcher = loneWatcher();
  const jobs = call.jobs ?? call.threads ?? jobsOf(call);
  // A reader of a pipe wants its first pictures soon, and may never want the later ones.
  const maySplit = jobs > 1 && !isWrittenInPlace(task.output) && task.file !== '-' && statOf(task.file)?.isFile();
  const later = maySplit
    ? await (await import('./later-parts.js')).LaterParts.start(call, task, jobs, watcher)
    : undefined;
  try {
    await exportBlocks({ ...call, threads: later ? 1 : (call.threads ?? call.jobs) }, task, watcher, later);
  } finally {
    await later?.close();
  }
}

/** A file that fails is reported, and the others go on. */
async function exportAll(call: Call, exports: Export[], run: Run): Promise<void> {
  const jobCount = Math.min(exports.length, jobsOf(call));
  const jobCall = { ...call, files: [], threads: call.threads ?? 1 };
  const tally = { files: 0, failures: 0, pictures: 0 };
  const progress = new ProgressLine();
  const counter = (pictures: number): void => {
    tally.pictures += pictures;
    progress.show(tally.pictures, `${tally.files} of ${exports.length} files, `);
  };
  run.jobs.push(startJob(jobCall), ...Array.from({ length: jobCount - 1 }, () => startJobThread(jobCall)));
  const waiting = exports.values();
  const work = async (job: Job): Promise<void> => {
    for (const each of waiting) {
      const watcher = { tell: (text: string) => tell(`${each.file}: ${text}`), counter };
      try {
        await run.withTask(each, (task) => job.run(task, watcher));
      } catch (error) {
        tally.failures++;
        watcher.tell(describe(error));
      }
      tally.files++;
      counter(0);
    }
  };
  await Promise.all(run.jobs.map(work));
  progress.clear();
  if (tally.failures > 0) throw new Error(`${tally.failures} of ${counted(exports.length, 'file')} failed.`);
}

/** What is under way. A signal removes the unfinished files before it ends the process. */
class Run {
  readonly jobs: Job[] = [];
  readonly #temporaries = new Set<string>();

  constructor(private readonly signals: readonly NodeJS.Signals[]) {
    for (const signal of signals) process.on(signal, this.#stop);
    process.on('exit', this.#removeTemporaries);
  }

  async withTask({ file, output }: Export, work: (task: ExportTask) => Promise<void>): Promise<void> {
    const temporary = temporaryIn(isWrittenInPlace(output) ? tmpdir() : dirname(placeOf(output)));
    this.#temporaries.add(temporary);
    try {
      await work({ file, output, temporary });
    } finally {
      rmSync(temporary, { force: true });
      this.#temporaries.delete(temporary);
    }
  }

  async end(): Promise<void> {
    await Promise.all(this.jobs.map((job) => job.end()));
    this.#removeTemporaries();
    for (const signal of this.signals) process.off(signal, this.#stop);
  }

  readonly #stop = (signal: NodeJS.Signals): void => {
    void this.end().then(() => process.kill(process.pid, signal));
  };

  readonly #removeTemporaries = (): void => {
    for (const temporary of this.#temporaries) rmSync(temporary, { force: true });
  };
}
