const IS_NOT_ZERO = /^( *)\(i64\.ne(?=\n(?:\1 .*\n)+?\1 \(i64\.const 0\)\n\1\))/gm;

/**
 * Rewrites a module in text form so that it compares 64-bit values with zero by order instead of by equality.
 * WebKit's optimising compiler (in WebKitGTK 2.50) can lose the upper half of a value whose only full use is such
 * an equality in a `select`, and then decodes wrong pictures.
 */
export function orderZeroTests(moduleText: string): string {
  return moduleText.replaceAll('(i64.eqz\n', '(i64.gt_u (i64.const 1)\n').replaceAll(IS_NOT_ZERO, '$1(i64.gt_u');
}
