// How the cost of `blocks` grows with the place of a range, the length of a file and the number of files.
import { copyFileSync, rmSync } from 'node:fs';
import { parse } from 'node:path';
import { repeated, scratchPath, smallClip } from './clips.js';
import { commandLine, peakMegabytes } from './processes.js';
import { median, speedRatio, takeTurns } from './report.js';

type Row = [title: string, ratio: number, figures: string];

const BATCH_CLIPS = 1000;
/** Calls this short are cheap to repeat, and noisy. */
const SHORT_ROUNDS = 3;

const inMs = (times: number[] | undefined): string => `${median(times).toFixed(0)} ms`;

async function range(_files: string[], rounds: number): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [codec, title] of [
    ['hevc', 'HEVC'],
    ['avc', 'H.264'],
  ] as const) {
    const clip = smallClip(codec, 300);
    const calls = ['0:11', '8980:8991'].map(
      (frames) => [frames, commandLine('blocks', clip, '--frames', frames)] as const,
    );
    const times = await takeTurns(parse(clip).name, new Map(calls), SHORT_ROUNDS * rounds);
    const figures = `${inMs(times.get('8980:8991'))} and ${inMs(times.get('0:11'))}`;
    rows.push([`A range at the end over one at the start, ${title}`, speedRatio(times, '0:11', '8980:8991'), figures]);
  }
  return rows;
}

async function memory([file]: string[]): Promise<Row[]> {
  const [short, long] = [1, 10].map((times) =>
    peakMegabytes('blocks', repeated(file, times), '--threads', '1', '--grid', '16', '-o', scratchPath('out.npz')),
  );
  return [['Memory for ten times the length', long / short, `${long.toFixed(0)} MB and ${short.toFixed(0)} MB`]];
}

async function batch(_files: string[], rounds: number): Promise<Row[]> {
  const clip = smallClip('avc', 2);
  const clips = Array.from({ length: BATCH_CLIPS }, (_, at) => scratchPath(`batch/${at}.mp4`));
  for (const copy of clips) copyFileSync(clip, copy);
  const options = ['--format', 'npz', '--jobs', '1', '-o', scratchPath('batch/arrays')];
  const lone = new Map([['alone', commandLine('blocks', clip, ...options)]]);
  const alone = median((await takeTurns('one clip', lone, SHORT_ROUNDS * rounds)).get('alone'));
  const each = (await commandLine('blocks', ...clips, ...options).measure()) / BATCH_CLIPS;
  rmSync(scratchPath('batch'), { recursive: true });
  return [['A clip in a batch over a call of its own', each / alone, `${inMs([each])} and ${inMs([alone])}`]];
}

/** `row` is what `--rows` calls it. `files` are the benchmark's clips. */
export const SCALING: { row: string; measure(files: string[], rounds: number): Promise<Row[]> }[] = [
  { row: 'range', measure: range },
  { row: 'memory', measure: memory },
  { row: 'batch', measure: batch },
];
