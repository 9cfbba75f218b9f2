import { readSyntax } from '../analysis/read-syntax.js';
import type { PictureSyntax, ReadSyntaxOptions } from '../analysis/read-syntax.js';
import { damaged } from '../engine/bit-reader.js';
import type { SyntaxNode } from '../codecs/syntax-node.js';
import type { MediaInput } from '../demux/types.js';
import type { Call } from './arguments.js';
import { listPictures } from './listing.js';
import type { ExitStatus } from './report.js';

/** The width of the column for a place, such as `12.3+5`. */
const PLACE_WIDTH = 16;

export function syntax(call: Call): Promise<ExitStatus> {
  let before: SyntaxNode[] = [];
  return listPictures(call, readAndWarn, ({ index, timestamp, units }, isFirst) => {
    const lines = units.flatMap((unit) =>
      before.some((other) => isSame(unit, other)) ? `${lineOf(unit, 0)} (as above)` : linesOf(unit, 0),
    );
    before = units;
    return [...(isFirst ? [] : ['']), `Picture ${index} at ${(timestamp / 1e6).toFixed(3)} s`, ...lines];
  });
}

/** No sample depends on an SEI message, so only a unit's own problem is damage. */
async function* readAndWarn(source: MediaInput, options: ReadSyntaxOptions): AsyncGenerator<PictureSyntax, void> {
  for await (const picture of readSyntax(source, options)) {
    const unit = picture.units.find(({ problem }) => problem);
    if (unit) options.warning?.(damaged(`in picture ${picture.index}, "${unit.name}" cannot be read to its end`));
    yield picture;
  }
}

/** The same bytes may mean something else after another parameter set. */
function isSame(unit: SyntaxNode, other: SyntaxNode): boolean {
  return (
    unit.hex !== undefined && unit.hex === other.hex && JSON.stringify(unit.children) === JSON.stringify(other.children)
  );
}

function linesOf(node: SyntaxNode, depth: number): string[] {
  return [lineOf(node, depth), ...(node.children ?? []).flatMap((child) => linesOf(child, depth + 1))];
}

function lineOf({ name, value, note, problem, start, bits }: SyntaxNode, depth: number): string {
  const place =
    start === undefined ? '' : `${Math.floor(start / 8)}.${start % 8}${bits === undefined ? '' : `+${bits}`}`;
  const text = [name, value !== undefined && `= ${value}`, note && `(${note})`, problem && `! ${problem}`];
  return `${place.padEnd(PLACE_WIDTH)}${'  '.repeat(depth)}${text.filter(Boolean).join(' ')}`;
}
