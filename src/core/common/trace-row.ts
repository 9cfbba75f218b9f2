// A core writes rows while it decodes with tracing on. The host compiles this file too, so it holds nothing but enums.

/** The 16-bit fields that every row starts with. */
export enum TraceField {
  Kind,
  /** The top-left corner of the unit or part. */
  OwnerX,
  OwnerY,
  Count = 24,
}
