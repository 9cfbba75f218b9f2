// The long run of the experimental tools: npm run check:extension -- [COUNT] [FIRST SEED]
// Each seeded combination must decode to the reconstruction and, where the model applies, be explained as specified.
import { encodeAll } from '../support/encoding.js';
import { decodeAll, md5, md5Of } from '../support/pictures.js';
import { auditOf, experimentalCase, toolCounts } from '../support/extension/cases.js';

const [count = 200, firstSeed = 0] = process.argv.slice(2).map(Number);
const totals = { failed: 0, derivations: 0 };
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const { config, frames, threads } = experimentalCase(seed, 200);
  const { stream, reconstruction } = await encodeAll(config, frames);
  const pictures = await decodeAll(stream, { blocks: true, threads });
  const faults = md5Of(pictures) === md5(reconstruction) ? [] : ['the pictures differ'];
  const { codedWidth, codedHeight, visibleRect } = pictures[0].format;
  if (codedWidth * codedHeight === visibleRect.width * visibleRect.height && config.keyInterval >= frames.length) {
    const audit = await auditOf(stream);
    faults.push(...audit.faults);
    totals.derivations += audit.compared;
  }
  for (const [tool, parts] of Object.entries(toolCounts(pictures))) totals[tool] = (totals[tool] ?? 0) + parts;
  if (faults.length === 0) continue;
  totals.failed++;
  console.log(`Seed ${seed}, ${threads} threads: ${faults[0]}. ${JSON.stringify(config)}`);
}
console.log(totals);
process.exitCode = Number(totals.failed > 0);
