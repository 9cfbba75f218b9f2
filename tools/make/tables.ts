// Writes the constant tables of VP9 and AV1: AOM VPX [MAKER]..., with the folders that `apt-get source aom libvpx` unpacks.
// The values are facts of the standards. Each file in tools/make/tables but numbers.ts is a maker.
import { readdirSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import type { TableMaker } from './tables/numbers.js';

const [aom, vpx, ...named] = process.argv.slice(2);
if (!vpx) throw new Error('Name the folders of the sources of aom and of libvpx.');
const all = readdirSync(`${import.meta.dirname}/tables`).map((file) => file.replace(/\.ts$/, ''));

for (const maker of named.length > 0 ? named : all.filter((name) => name !== 'numbers')) {
  const { makeTables }: { makeTables: TableMaker } = await import(`./tables/${maker}.js`);
  for (const [path, text] of Object.entries(makeTables({ aom, vpx }))) {
    writeFileSync(path, await format(text, { ...(await resolveConfig(path)), filepath: path }));
  }
}
