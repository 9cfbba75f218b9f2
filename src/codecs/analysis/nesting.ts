// The parsers report a flat run of syntax elements. Their names tell which structure each belongs to.

import { totalBits } from './field-recorder.js';
import type { SyntaxNode } from '../syntax-node.js';

/** The first match counts. A structure that can follow itself names the element that all but the first start with. */
export type Structures = [name: string, members: RegExp, startsNext?: string][];

/** Splits nodes into runs. */
function runsOf(nodes: SyntaxNode[], continues: (node: SyntaxNode, before: SyntaxNode) => boolean): SyntaxNode[][] {
  const runs: SyntaxNode[][] = [];
  for (const [at, node] of nodes.entries()) {
    if (at > 0 && continues(node, nodes[at - 1])) runs.at(-1)!.push(node);
    else runs.push([node]);
  }
  return runs;
}

/** `arrays` matches those that are read in one go from index 0. */
export function gatherArrays(fields: SyntaxNode[], arrays: RegExp): SyntaxNode[] {
  return runsOf(fields, ({ name }, before) => name === before.name && arrays.test(name)).map((run) => {
    if (run.length === 1) return run[0];
    const [{ name }] = run;
    const values = run.map(({ value }) => value).join(name.endsWith('_flag') ? '' : ' ');
    const children = run.map((field, i) => ({ ...field, name: `${name}[${i}]` }));
    return { name, note: values.length > 40 ? `${run.length} values` : values, bits: totalBits(run), children };
  });
}

export function nest(nodes: SyntaxNode[], structures: Structures): SyntaxNode[] {
  const placeOf = ({ name }: SyntaxNode): number => structures.findIndex(([, members]) => members.test(name));
  const runs = runsOf(
    nodes,
    (node, before) => placeOf(node) === placeOf(before) && node.name !== structures[placeOf(node)]?.[2],
  );
  return runs.flatMap((run) => {
    const place = placeOf(run[0]);
    if (place < 0) return run;
    const [name, , startsNext] = structures[place];
    const alike = startsNext ? runs.filter(([first]) => placeOf(first) === place) : [];
    const number = alike.length > 1 ? `(${alike.indexOf(run)})` : '';
    return { name: name + number, bits: totalBits(run), children: nest(run, structures.toSpliced(place, 1)) };
  });
}
