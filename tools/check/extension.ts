// Encodes seeded combinations of all tools of the table. Each must decode to the reconstruction, with one thread and
// with several, and be explained as specified where the model of docs/extension.md applies.
// npm run check -- extension [COUNT] [FIRST_SEED]
import { TOOLS } from '../../src/encoder/tool-table.js';
import { encodeAll } from '../support/encoding.js';
import { decodeAll, md5, md5Of } from '../support/pictures.js';
import { auditOf, experimentalCase, toolCounts } from '../support/extension/cases.js';

const [count = 200, firstSeed = 0] = process.argv.slice(2).map(Number);
const totals: Record<string, number> = { failed: 0, derivations: 0 };
const untried = new Set(TOOLS.flatMap(({ name, words }) => words?.map((word) => `${name}=${word}`) ?? name));
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const { config, frames, threads } = experimentalCase(seed, 200);
  const { stream, reconstruction } = await encodeAll(config, frames);
  const pictures = await decodeAll(stream, { blocks: true, threads });
  const faults = md5Of(pictures) === md5(reconstruction) ? [] : [`the pictures differ on ${threads} threads`];
  if (md5Of(await decodeAll(stream, { threads: 1 })) !== md5(reconstruction))
    faults.push('the pictures differ on 1 thread');
  for (const option of config.tools) for (const name of [option, option.split('=')[0]]) untried.delete(name);
  const { codedWidth, codedHeight, visibleRect } = pictures[0].format;
  if (codedWidth * codedHeight === visibleRect.width * visibleRect.height && config.keyInterval >= frames.length) {
    const audit = await auditOf(stream);
    faults.push(...audit.faults);
    totals.derivations += audit.compared;
  }
  for (const [tool, parts] of Object.entries(toolCounts(pictures))) totals[tool] = (totals[tool] ?? 0) + parts;
  if (faults.length === 0) continue;
  totals.failed++;
  console.log(`Seed ${seed}: ${faults[0]}. ${JSON.stringify(config)}`);
}
console.log(totals);
if (untried.size > 0) console.log(`These seeds left out ${[...untried].join(', ')}.`);
if (totals.derivations === 0) console.error('No derivation was compared with the model. Try more seeds.');
if (totals.failed > 0 || totals.derivations === 0) process.exitCode = 1;
