// Checks that the explanation of every block of some streams adds up.
// npm run check -- explanations FILE...
import { readPictures } from '../../src/entries/codec.js';
import { faultsIn } from '../support/sums.js';

const files = process.argv.slice(2);
if (files.length === 0) throw new Error('Name the streams to check.');
for (const file of files) {
  const faults: string[] = [];
  let pictures = 0;
  for await (const picture of readPictures(file, { trace: true })) {
    picture.close();
    faults.push(...faultsIn(picture).slice(0, 10));
    pictures++;
  }
  if (pictures === 0) faults.push('nothing was compared');
  console.log(`${faults.length > 0 ? 'FAIL' : 'ok  '} ${file}: ${pictures} pictures ${faults.slice(0, 3).join('; ')}`);
  if (faults.length > 0) process.exitCode = 1;
}
