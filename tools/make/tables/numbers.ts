// Reads the numbers of a table out of C source, and writes them as AssemblyScript. Nothing else is taken along.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export type Nested = number | Nested[];

/** Unpacked source packages of Debian. */
export interface Sources {
  aom: string;
  vpx: string;
}

export interface Table {
  /** Of the function that gives its address. */
  name: string;
  comment: string;
  type: 'u8' | 'i8' | 'u16' | 'i16' | 'i32';
  values: Nested;
}

/** The contents of files, by their paths. */
export type TableMaker = (sources: Sources) => Record<string, string>;

/** The initialiser of an array, with its braces as nesting. The arguments of a macro count as if they stood alone. */
export function numbersOf(folder: string, file: string, symbol: string): Nested[] {
  const source = readFileSync(join(folder, file), 'utf8')
    .replaceAll(/\/\*[^]*?\*\/|\/\/.*|^\s*#.*/gm, '')
    .replaceAll(/-\s+(?=\d)/g, '-');
  const start = new RegExp(`\\b${symbol}\\b(?:\\s|\\[[^\\]]*\\]|\\))*=\\s*\\{`).exec(source);
  if (!start) throw new Error(`${file} has no table ${symbol}.`);
  const open: Nested[][] = [[]];
  for (const [token] of source.slice(start.index + start[0].length).matchAll(/[{}]|\w+\(|-?\w+(?:\s*\*\s*\d+)?/g)) {
    if (token === '{') open.unshift([]);
    else if (token === '}') {
      const [closed] = open.splice(0, 1);
      if (open.length === 0) return closed;
      open[0].push(closed);
    } else if (!token.endsWith('(')) open[0].push(productOf(token, symbol));
  }
  throw new Error(`${symbol} has no end.`);
}

function productOf(term: string, symbol: string): number {
  const product = term.split('*').reduce((result, factor) => result * Number(factor), 1);
  if (Number.isNaN(product)) throw new Error(`${symbol} holds ${term}, which is no number.`);
  return product;
}

export function flatten(values: Nested): number[] {
  return typeof values === 'number' ? [values] : values.flatMap(flatten);
}

/** Each table is a function, so that a build holds only those that it uses. */
export function tablesFile(heading: string, tables: Table[]): string {
  const functions = tables.map(
    ({ name, comment, type, values }) =>
      `/** ${comment} */\nexport function ${name}(): usize {\n` +
      `return memory.data<${type}>([${flatten(values).join(', ')}], 16);\n}\n`,
  );
  return [`// ${heading} Written by \`npm run make -- tables\`.\n`, ...functions].join('\n');
}
