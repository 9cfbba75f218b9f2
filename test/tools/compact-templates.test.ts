import { expect, test } from 'vitest';
import { compactTemplatesIn } from '../../tools/build/compact-templates.js';

test.each([
  ['css`\n  a :is(b, c) {\n    top: calc(1px + ${x}px);\n  }\n`', 'css` a :is(b,c){top:calc(1px + ${x}px);}`'],
  ['"×"; html`<b>\n    é ${html`<i\n  a>`}\n  </b>`', '"×"; html`<b> é ${html`<i a>`} </b>`'],
  [
    '/* glsl */ `#version 300 es\n  // Why.\n  int a = f(1, - -${b});`',
    '/* glsl */ `#version 300 es\nint a=f(1,- -${b});`',
  ],
  ['`as\n    it was`', '`as\n    it was`'],
])('compacts %j', (source, compact) => expect(compactTemplatesIn('file.ts', source)).toBe(compact));
