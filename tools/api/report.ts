// The public surface as text: types, the element, and the command line.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Entry } from './extract.js';

const ELEMENT_LISTS = ['attributes', 'events', 'cssParts', 'cssProperties'] as const;

type Declaration = { tagName?: string } & Partial<Record<(typeof ELEMENT_LISTS)[number], { name: string }[]>>;

export function reportOf(root: string, entries: Entry[]): string {
  const { bin, exports, customElements } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const sections = [
    '# API report',
    'What programs may rely on. `npm run make -- api` writes this file, and CI compares it with the build. Once released, nothing here may go away.',
    `## Import paths\n\n${listOf(Object.keys(exports))}`,
    ...elementSections(join(root, customElements)),
    commandLineSection(join(root, bin['mv-video'])),
    ...entries.map(({ name, report }) => `## ${name}\n\n\`\`\`ts\n${report}\n\`\`\``),
  ];
  return `${sections.join('\n\n')}\n`;
}

function listOf(names: string[]): string {
  if (names.length === 0) throw new Error('A part of the public surface came out empty.');
  return [...new Set(names)]
    .toSorted()
    .map((name) => `- \`${name}\``)
    .join('\n');
}

function elementSections(manifest: string): string[] {
  const { modules } = JSON.parse(readFileSync(manifest, 'utf8')) as { modules: { declarations: Declaration[] }[] };
  return modules
    .flatMap(({ declarations }) => declarations.filter(({ tagName }) => tagName))
    .flatMap((element) =>
      ELEMENT_LISTS.map(
        (kind) => `## ${element.tagName}: ${kind}\n\n${listOf((element[kind] ?? []).map(({ name }) => name))}`,
      ),
    );
}

function commandLineSection(program: string): string {
  const help = execFileSync(process.execPath, [program, '--help'], { encoding: 'utf8' });
  const commands = help.match(/(?<=^ {2})mv-video \w+/gm) ?? [];
  const flags = help.match(/(?<=[\s[])--?[a-z][a-z-]*/g) ?? [];
  const tools = help.slice(help.indexOf('\nTools')).match(/(?<=^ {2})[^\s,]+/gm) ?? [];
  return `## Command line\n\n${listOf([...commands, ...flags, ...tools.map((tool) => `--tool ${tool}`)])}`;
}
