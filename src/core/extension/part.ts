/** The prediction block that a tool is asked about, in luma samples. */
export class Pb {
  static x: i32 = 0;
  static y: i32 = 0;
  static width: i32 = 0;
  static height: i32 = 0;
}

export function setPart(x: i32, y: i32, width: i32, height: i32): void {
  Pb.x = x;
  Pb.y = y;
  Pb.width = width;
  Pb.height = height;
}
