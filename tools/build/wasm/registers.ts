/** The state of an arithmetic decoder that changes with every symbol. */
const HOT_GLOBALS = /\(global\.(get|set) (\$\S*(?:Cabac|Coder)\.(?:range|value))\b/g;

/** The module's names for the functions that a source file marks. A marker that stands anywhere else throws. */
export function markedFunctions(file: string, source: string): string[] {
  const lines = source.split(/\r?\n/);
  return lines.flatMap((line, at) => {
    if (!/\/\/\s*@registers?\b/.test(line)) return [];
    const name = line === '// @registers' ? /^(?:export )?function (\w+)\(/.exec(lines[at + 1])?.[1] : undefined;
    if (name) return [`${file.replace(/\.ts$/, '')}/${name}`];
    throw new Error(
      `${file}:${at + 1}: "// @registers" must stand alone, directly above a function that is not generic.`,
    );
  });
}

function typeOf(global: string, moduleText: string): string | undefined {
  const declaration = moduleText.indexOf(`(global ${global} `);
  return /\(mut (\w+)\)/.exec(moduleText.slice(declaration, moduleText.indexOf('\n', declaration)))?.[1];
}

/**
 * Rewrites one function of a module in text form so that it keeps the hot globals in locals while it runs. Engines
 * keep globals in memory, and AssemblyScript cannot hand a local to an inlined helper. The function must inline all
 * that it uses, and return an i32 or nothing.
 */
export function keepGlobalsInRegisters(moduleText: string, name: string): string {
  // A function with neither parameters nor a result has only its name on its first line.
  const start = Math.max(...[' ', '\n'].map((after) => moduleText.indexOf(`\n (func $${name}${after}`)));
  if (start < 0) throw new Error(`${name} is marked @registers, but is not in the module.`);
  const end = moduleText.indexOf('\n )\n', start);
  const lines = moduleText.slice(start + 1, end).split('\n');
  const headLength = Math.max(1, lines.findLastIndex((line) => line.startsWith('  (local ')) + 1);
  const body = lines.slice(headLength).join('\n');
  const call = /\(call (\S+)/.exec(body);
  if (call) throw new Error(`${name} is marked @registers, but calls ${call[1]}.`);

  const globals = [...new Set(Array.from(body.matchAll(HOT_GLOBALS), (match) => match[2]))];
  if (globals.length === 0) throw new Error(`${name} is marked @registers, but uses no arithmetic decoder.`);
  const hasResult = lines[0].includes('(result ');
  if (hasResult && !lines[0].includes('(result i32)'))
    throw new Error(`${name} is marked @registers, but returns no i32.`);
  const rewritten = [
    ...lines.slice(0, headLength),
    '(local $result i32)',
    ...globals.map((global) => `(local ${global} ${typeOf(global, moduleText)})`),
    ...globals.map((global) => `(local.set ${global} (global.get ${global}))`),
    hasResult ? '(local.set $result (block $exit (result i32)' : '(block $exit',
    body.replaceAll(HOT_GLOBALS, '(local.$1 $2').replaceAll('(return', '(br $$exit'),
    hasResult ? '))' : ')',
    ...globals.map((global) => `(global.set ${global} (local.get ${global}))`),
    hasResult ? '(local.get $result)' : '',
  ];
  return `${moduleText.slice(0, start)}\n${rewritten.join('\n')}${moduleText.slice(end)}`;
}
