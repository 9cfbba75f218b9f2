// Installs the packed tarball in each of examples/, and plays a clip there. Needs the npm registry, and takes minutes.
import { runPlaywright } from '../support/playwright.js';

runPlaywright('playwright.package.config.ts');
