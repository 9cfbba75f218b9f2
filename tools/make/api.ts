// Writes the API report and the reference from the built package.
import { writeFileSync } from 'node:fs';
import { apiFiles } from '../api/files.js';

for (const [path, text] of await apiFiles(process.argv[2])) writeFileSync(path, text);
