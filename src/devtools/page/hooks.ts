/** Hears of each call of a method that succeeds. The page's calls behave as before. */
export function afterEachCall<Target extends object>(
  prototype: Target | undefined,
  name: keyof Target,
  hear: (target: Target, values: unknown[], result: unknown) => void,
): void {
  const original = prototype?.[name];
  if (!prototype || typeof original !== 'function') return;
  const apply = (_: unknown, target: Target, values: unknown[]): unknown => {
    const result: unknown = Reflect.apply(original, target, values);
    hear(target, values, result);
    return result;
  };
  Reflect.set(prototype, name, new Proxy(original, { apply }));
}
