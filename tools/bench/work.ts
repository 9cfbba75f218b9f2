// How well the encoder's counted work follows its processor time.

import { parseArgs } from 'node:util';
import { copyFrame } from '../../src/encoder/copy-frame.js';
import { signedPercent } from '../../src/lab/figures.js';
import { percentChange } from '../../src/lab/measurement.js';
import { Trial } from '../../src/lab/trial.js';
import { FORMAT, naturalClips, printMarkdown } from './support/encoder-clips.js';

/** The first is what the others are compared with. */
const ROWS = [
  'b-frames=off',
  'b-frames=on',
  'b-frames=off ctb=16',
  'b-frames=off fractional-mv=off',
  'b-frames=off partition-refine',
  'b-frames=off mv-implicit=template',
  'direct-p=enhanced',
  'direct-p=pixel',
];
const QPS = [22, 32];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { frames: { type: 'string', default: '9' }, clip: { type: 'string' } },
});
const clips = await naturalClips(positionals[0], Number(values.frames), values.clip);

const sums = ROWS.map(() => ({ work: 0, seconds: 0 }));
for (const frames of clips.values()) {
  for (const qp of QPS) {
    const trials = ROWS.map((row) => {
      const config = { codec: 'hvc1', ...FORMAT, qp, tools: row.split(' ') };
      return new Trial({ config, comparedTools: [] }, () => {});
    });
    // Frame by frame, so that a change in the machine's speed meets all rows.
    for (const frame of frames) for (const trial of trials) await trial.encode(await copyFrame(frame));
    for (const [index, trial] of trials.entries()) {
      const { work, encodeSeconds, clock } = await trial.finish();
      if (clock !== 'processor') throw new Error("This needs a thread's processor time: Linux, or Node 22.19.");
      sums[index].work += work;
      sums[index].seconds += encodeSeconds;
    }
  }
}

printMarkdown([
  ['Tools', 'Work', 'Processor time', 'Nanoseconds for a unit of work'],
  ...sums.map(({ work, seconds }, index) => [
    ROWS[index],
    signedPercent(percentChange(sums[0].work, work), 0),
    signedPercent(percentChange(sums[0].seconds, seconds), 0),
    ((1e9 * seconds) / work).toFixed(2),
  ]),
]);
