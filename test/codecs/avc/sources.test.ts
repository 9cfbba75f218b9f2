// Where the inspector's jump to a reference leads.
import { expect, test } from 'vitest';
import { findReference } from '../../../src/analysis/find-reference.js';
import { scanTimeline } from '../../../src/analysis/scan-timeline.js';
import { EMPTY_TIMELINE, updatedTimeline } from '../../../src/analysis/timeline.js';
import { onField, sourceOf } from '../../../src/blocks/block-geometry.js';
import { collect, fixture, range, withMedia } from '../../../tools/support/fixtures.js';
import { decodeAll } from '../../../tools/support/pictures.js';
import { seededChoices } from '../../../tools/support/random.js';
import { randomStream } from '../../../tools/support/avc/random-references.js';

/** Each vector of a stream, with the picture that the jump finds for it. */
async function jumpsIn(bytes) {
  const updates = await withMedia(bytes, ({ video }) => collect(scanTimeline(video)));
  const timeline = updates.reduce(updatedTimeline, EMPTY_TIMELINE);
  const pictures = await decodeAll(bytes, { blocks: true });
  return pictures.flatMap((from, index) =>
    [...from.blocks].flatMap((block) =>
      block.parts.flatMap((part) =>
        [0, 1].flatMap((list) => {
          const source = sourceOf(part, list, block, from.blocks.tables.referenceLists);
          const to = source && pictures[findReference(timeline, index, source.poc - from.poc)];
          return source ? { from, to, block, part, motion: part[`l${list}`], source } : [];
        }),
      ),
    ),
  );
}

const lumaAt = ({ samples, format }, x, y) => samples[y * format.codedWidth + x];

test.each(range(0, 8))('in field pictures it leads to the samples that were copied, seed %i', async (seed) => {
  const jumps = await jumpsIn(randomStream(seededChoices(seed)));
  expect(jumps.some(({ block, source }) => block.field !== source.field)).toBe(true);
  const found = jumps.map(({ to, source }) => to && lumaAt(to, source.span.x + 8, onField(source.span.y + 8, source)));
  expect(found).toEqual(jumps.map(({ from, part }) => lumaAt(from, part.x, part.y)));
});

test('in MBAFF frames it leads to the field with the order count that the vector names', async () => {
  const jumps = await jumpsIn(fixture('avc/mbaff.h264'));
  const kinds = new Set(jumps.map(({ block, source }) => `${block.field} to ${source.field}`));
  expect(kinds.size).toBe(5);
  const pocOf = ({ to, source: { field } }) => (field ? to.blocks.tables.fieldPocs[+(field === 'bottom')] : to.poc);
  expect(jumps.map(pocOf)).toEqual(jumps.map(({ motion }) => motion.refPoc));
});
