import { TextWriter } from '../../src/blocks/text-writer.js';

export function written(write, tables) {
  const writer = new TextWriter();
  write(writer, tables);
  return new TextDecoder().decode(writer.take());
}
