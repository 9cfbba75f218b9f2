import { defineConfig } from '@playwright/test';
import base from './playwright.config.js';

export default defineConfig(base, { testDir: 'e2e/flows', testIgnore: [], timeout: 120_000 });
