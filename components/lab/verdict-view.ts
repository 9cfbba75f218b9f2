// The top of a comparison: what it came to in words, and the few measures that suit its tools.

import { html } from 'lit';
import type { TemplateResult } from 'lit';
import type { Comparison } from '../../src/lab/comparison.js';
import { familyNamed } from '../../src/lab/families.js';
import { briefOf, figuresOf, MEASURES, shareOf, signedPercent } from '../../src/lab/figures.js';
import { usageOf } from '../../src/lab/measurement.js';
import { conditionsOf, matchOf, purposeOf, summaryOf, verdictOf } from '../../src/lab/summary.js';

/** What each measure means, for someone who has not met it. */
const MEANINGS: Record<(typeof MEASURES)[keyof typeof MEASURES][number], string> = {
  motionKilobits: 'What it takes to say how the blocks move',
  megaWork: "The steps of the encoder's search, weighted by their time",
  longestChain: 'Blocks of a picture that must decode one after another',
  parallelism: 'How many blocks could decode at once, on average',
  timeOnThreads: 'Decoding time on this device. A busy one hides a change',
  trafficBound: 'Samples read for each pixel: the most that any stream can ask',
  worstBlockTraffic: 'The most that one block of this clip read',
  meanTraffic: 'What this clip read on average',
};

export function renderVerdict(comparison: Comparison, clipName: string, save: TemplateResult): TemplateResult {
  const title = familyNamed(comparison.family)?.title;
  const figures = figuresOf(comparison);
  const purpose = purposeOf(comparison);
  const measures = MEASURES[purpose].flatMap((key) =>
    figures.filter((figure) => figure.key === key).map((figure) => tile(figure.name, briefOf(figure), MEANINGS[key])),
  );
  const rate = tile(
    'BD-rate',
    signedPercent(comparison.bdRate.y, 2),
    'The change in bits for the same picture quality',
  );
  const isAboutBits = purpose === 'bits' || purpose === 'motion' || purpose === 'direct';
  const usage = usageOf(comparison.test).map((use) => `${use.tool} was chosen in ${shareOf(use)}. `);
  return html`<section class="card wide verdict" aria-labelledby="verdict">
    <h2 id="verdict" tabindex="-1">${title ? `${title}, against what came before` : verdictOf(comparison)}</h2>
    <p>${summaryOf(comparison).join(' ')}</p>
    <dl>${isAboutBits ? [rate, ...measures] : [...measures, rate]}</dl>
    <p class="note"><b>${matchOf(comparison)}</b>, on ${clipName}: ${conditionsOf(comparison)}. ${usage}${save}</p>
  </section>`;
}

function tile(name: string, value: string, meaning: string): TemplateResult {
  return html`<div>
    <dt>${name}</dt>
    <dd>${value}</dd>
    <dd class="note">${meaning}</dd>
  </div>`;
}
