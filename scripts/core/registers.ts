/** The state of the arithmetic decoder, which changes with every bin. */
const HOT_GLOBALS = /\(global\.(get|set) (\$\S*Cabac\.(?:range|value))\b/g;

/**
 * Rewrites one function of a module in text form so that it keeps the hot globals in locals while it runs. Engines
 * keep globals in memory, and AssemblyScript cannot hand a local to an inlined helper. The function must inline all
 * that it uses, and return an i32 or nothing.
 */
export function keepGlobalsInRegisters(moduleText: string, name: string): string {
  const start = moduleText.indexOf(`\n (func $${name} `);
  if (start < 0) throw new Error(`${name} is marked @registers, but is not in the module.`);
  const end = moduleText.indexOf('\n )\n', start);
  const lines = moduleText.slice(start + 1, end).split('\n');
  const headLength = lines.findLastIndex((line) => line.startsWith('  (local ')) + 1;
  const body = lines.slice(headLength).join('\n');
  const call = /\(call (\S+)/.exec(body);
  if (call) throw new Error(`${name} is marked @registers, but calls ${call[1]}.`);

  const globals = [...new Set(Array.from(body.matchAll(HOT_GLOBALS), (match) => match[2]))];
  const hasResult = lines[0].includes('(result ');
  const rewritten = [
    ...lines.slice(0, headLength),
    '(local $result i32)',
    ...globals.map((global) => `(local ${global} i64)`),
    ...globals.map((global) => `(local.set ${global} (global.get ${global}))`),
    hasResult ? '(local.set $result (block $exit (result i32)' : '(block $exit',
    body.replaceAll(HOT_GLOBALS, '(local.$1 $2').replaceAll('(return', '(br $$exit'),
    hasResult ? '))' : ')',
    ...globals.map((global) => `(global.set ${global} (local.get ${global}))`),
    hasResult ? '(local.get $result)' : '',
  ];
  return `${moduleText.slice(0, start)}\n${rewritten.join('\n')}${moduleText.slice(end)}`;
}
