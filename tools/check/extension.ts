// Encodes seeded combinations of the experimental tools. Each must decode to the reconstruction and, where the model
// of docs/extension.md applies, be explained as specified.
// npm run check -- extension [COUNT] [FIRST_SEED]
import { encodeAll } from '../support/encoding.js';
import { decodeAll, md5, md5Of } from '../support/pictures.js';
import { auditOf, experimentalCase, toolCounts } from '../support/extension/cases.js';

const [count = 200, firstSeed = 0] = process.argv.slice(2).map(Number);
const totals: Record<string, number> = { failed: 0, derivations: 0 };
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
if (totals.derivations === 0) console.error('No derivation was compared with the model. Try more seeds.');
if (totals.failed > 0 || totals.derivations === 0) process.exitCode = 1;
