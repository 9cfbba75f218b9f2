// Minifiers leave template literals alone, and ours hold indented CSS, HTML and GLSL.
import { parseSync, Visitor } from 'vite';
import type { ESTree, Plugin } from 'vite';

const GLSL_MARK = '/* glsl */ ';

const oneLine = (text: string): string => text.replaceAll(/\s*\n\s*/g, ' ');

/** Each takes the text between two expressions. */
const COMPACTORS: Partial<Record<string, (text: string) => string>> = {
  html: oneLine,
  svg: oneLine,
  // A space before a colon is a combinator, and stays.
  css: (text) => oneLine(text).replaceAll(/ ?([{};,]) ?|(:) /g, '$1$2'),
  // Its directives need their line ends.
  glsl: (text) =>
    text
      .replaceAll(/\/\/.*\n/g, '\n')
      .replaceAll(/\s*\n\s*/g, '\n')
      .replaceAll(/ ?([=,;(){}*?<>]) ?/g, '$1'),
};

export function compactTemplatesIn(file: string, source: string): string {
  const edits: { start: number; end: number; text: string }[] = [];
  const compact = (language: string, { quasis }: ESTree.TemplateLiteral): void => {
    for (const { start: mark, value } of quasis) {
      const start = source.indexOf(value.raw, mark);
      const text = COMPACTORS[language]?.(value.raw);
      if (text !== undefined) edits.push({ start, end: start + value.raw.length, text });
    }
  };
  new Visitor({
    TaggedTemplateExpression: ({ tag, quasi }) => compact(tag.type === 'Identifier' ? tag.name : '', quasi),
    TemplateLiteral: (literal) => compact(source.endsWith(GLSL_MARK, literal.start) ? 'glsl' : '', literal),
  }).visit(parseSync(file, source).program);
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((code, { start, end, text }) => code.slice(0, start) + text + code.slice(end), source);
}

export const compactTemplates: Plugin = {
  name: 'compact-templates',
  enforce: 'pre',
  transform: {
    filter: { id: /\/(components|src\/render)\/.*\.ts$/ },
    handler: (source, file) => ({ code: compactTemplatesIn(file, source), map: null }),
  },
};
