// What the rules of `check` add to a timeline.

import { fillHrdBuffer } from './check/buffers.js';
import { applyRules, byLevel, fillLevelBuffer } from './check/rules.js';
import { shownOf } from './check/survey.js';
import type { Survey } from './check/survey.js';
import type { TimelinePicture } from './timeline.js';

type Review = Pick<TimelinePicture, 'buffer' | 'findings'>;

/** By `decodeIndex`. The buffer is the stream's own, or else the largest that its level allows. */
export function reviewTimeline(survey: Survey, isTimed: boolean): Review[] {
  const pictures = survey.pictures();
  const reviews = new Map(pictures.map((picture): [typeof picture, Review] => [picture, {}]));
  const own = fillHrdBuffer(pictures, 0);
  const states = own.length > 0 || !isTimed ? own : byLevel(pictures).flatMap(fillLevelBuffer);
  for (const { picture, fullness, needed, buffer } of states) {
    const left = Number((Math.max(0, fullness - needed) / buffer.size).toFixed(3));
    reviews.set(picture, { buffer: { of: states === own ? 'HRD' : 'level', left } });
  }
  const shown = shownOf(pictures);
  for (const { picture, message } of applyRules(pictures, {}, isTimed)) {
    const review = reviews.get(shown[picture]);
    if (review) (review.findings ??= []).push(message);
  }
  return [...reviews.values()];
}
