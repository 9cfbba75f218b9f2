// Each direction of an edge gets its own code. A type argument, `D`, is the way to ask the compiler for that.

export class Vertical {}
export class Horizontal {}

// @inline
export function isVertical<D>(): bool {
  return idof<D>() == idof<Vertical>();
}
