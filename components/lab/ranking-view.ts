import { html } from 'lit';
import type { TemplateResult } from 'lit';
import { rankingColumnsOf, signedPercent, spanOf } from '../../src/lab/figures.js';
import type { Ranking } from '../../src/lab/ranking.js';
import { clipText } from '../../src/lab/summary.js';
import { swing, table } from './result-parts.js';

export function renderRanking(result: Ranking, reportUrl: string): TemplateResult {
  const { clips, anchor, ranking } = result;
  const columns = rankingColumnsOf(result);
  const most = spanOf(ranking.flatMap(({ bdRates }) => bdRates));
  const rows = ranking.map((entry) => [
    entry.tools.join(' '),
    signedPercent(entry.bdRate, 2),
    swing(entry.bdRate ?? 0, most, clips.length > 1 ? entry.bdRates.filter((rate) => rate !== null) : []),
    ...columns.map(({ cellOf }) => cellOf(entry)),
  ]);
  return html`<section class="card wide verdict" aria-labelledby="verdict">
    <h2 id="verdict" tabindex="-1">Ranking</h2>
    <p>
      BD-rate is the change in bits for the same picture quality, so a bar to the left is a gain.
      ${clips.length > 1 ? 'A bar is the mean of the clips, and each dot is one clip.' : ''}
    </p>
    <div class="scrolling" role="group" aria-label="Tools by BD-rate" tabindex="0">
      ${table(['Tool', 'BD-rate', 'Gain or loss', ...columns.map(({ head }) => head)], rows)}
    </div>
    <p class="note">
      Each against <b>${anchor.join(' ') || 'the same encoder without it'}</b>, on
      ${clips.map((clip) => `${clip.name} (${clipText(clip)})`).join(', ')}.
      <a href=${reportUrl} download="ranking.json">Save as JSON</a>
    </p>
  </section>`;
}
