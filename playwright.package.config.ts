import { defineConfig } from '@playwright/test';
import config from './playwright.config.js';

/** Installs the package outside the checkout, which takes minutes and the npm registry. */
export default defineConfig({ ...config, testDir: 'e2e/package', testIgnore: [], timeout: 600_000 });
