// Runs a program of a folder of tools/ by its name: `npm run check -- size` runs tools/check/size.ts.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A folder that has this program runs it when no other is named. */
const DEFAULT = 'main';

const [folder, ...args] = process.argv.slice(2);
const pathOf = (name: string): string => join(import.meta.dirname, folder, `${name}.ts`);
const names = readdirSync(join(import.meta.dirname, folder))
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.slice(0, -'.ts'.length));

function listing(): string {
  const entries = names.map((name) => {
    const comment = /^(?:\/\/.*\n)*/.exec(readFileSync(pathOf(name), 'utf8'))?.[0] ?? '';
    return `${name === DEFAULT ? '(no name)' : name}\n${comment.replaceAll(/^\/\//gm, '   ')}`;
  });
  return `npm run ${folder} -- NAME [ARGUMENT]...\n\n${entries.join('')}`;
}

async function run(name: string, ownArgs: string[]): Promise<void> {
  process.argv.splice(1, Infinity, pathOf(name), ...ownArgs);
  await import(pathToFileURL(pathOf(name)).href);
}

if (names.includes(args[0])) await run(args[0], args.slice(1));
else if (names.includes(DEFAULT) && args[0] !== '--help') await run(DEFAULT, args);
else if (args.length === 0 || args[0] === '--help') console.log(listing());
else {
  console.error(`There is no "${args[0]}" in tools/${folder}.\n\n${listing()}`);
  process.exitCode = 2;
}
