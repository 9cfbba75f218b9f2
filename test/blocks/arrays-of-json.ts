const MODES = ['intra', 'inter', 'skip'];

/** What the arrays should hold for a picture's JSON, found sample by sample. */
export function arraysOfJson({ index, codedWidth, codedHeight, blocks }, grid, size = [codedWidth, codedHeight]) {
  const arrays = { mv: [], ref: [], qp: [], mode: [] };
  for (let y = 0; y < size[1]; y += grid) {
    for (let x = 0; x < size[0]; x += grid) {
      const holds = (area, field) => {
        const line = (y - area.y) / (field ? 2 : 1);
        return x >= area.x && x < area.x + area.width && Number.isInteger(line) && line >= 0 && line < area.height;
      };
      const block = blocks.find((each) => holds(each, each.field));
      const part = block?.parts.find((each) => holds(each, block.field));
      arrays.qp.push(block?.qp ?? 0);
      arrays.mode.push(block ? MODES.indexOf(block.mode) : 255);
      for (const motion of [part?.l0, part?.l1]) {
        arrays.mv.push(...(motion?.mv ?? [0, 0]));
        arrays.ref.push(motion ? motion.refFrame - index : 0);
      }
    }
  }
  return arrays;
}
