// Runs the browser tests that are too long for `npm test`: whole journeys, with other people's players too. Needs a build.
import { runPlaywright } from '../support/playwright.js';

runPlaywright('playwright.flows.config.ts');
