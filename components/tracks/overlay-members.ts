/** Gives one of the browser's objects members of its own, which hide those of its class. Returns what undoes that. */
export function overlay<Target extends object>(target: Target, members: Partial<Target>): () => void {
  Object.defineProperties(target, Object.getOwnPropertyDescriptors(members));
  return () => {
    for (const name of Object.keys(members)) Reflect.deleteProperty(target, name);
  };
}
