// Headless Chromium, and pages that fail their test on any error or request.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const { CHROMIUM, PAGES } = process.env;
assert(CHROMIUM && PAGES, "run this through `cargo test`, which sets CHROMIUM and writes the pages in PAGES");

const browser = await chromium.launch({
  executablePath: CHROMIUM,
  chromiumSandbox: process.getuid?.() !== 0,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
after(() => browser.close());

export const WIDE = { width: 1440, height: 900 };
export const NARROW = { width: 375, height: 740 };

/**
 * @param {string} title
 * @param {string} file
 * @param {(page: Page) => Promise<void>} body
 */
export function testPage(title, file, body, viewport = WIDE) {
  test(title, async () => {
    const page = await browser.newPage({ viewport, reducedMotion: "reduce" });
    const url = pathToFileURL(join(PAGES ?? "", file)).href;
    /** @type {string[]} */
    const faults = [];
    page.on("console", (message) => faults.push(`console: ${message.text()}`));
    page.on("pageerror", (error) => faults.push(`error: ${error.message}`));
    page.on("request", (request) => request.url() === url || faults.push(`request: ${request.url()}`));
    try {
      await page.goto(url);
      assert.deepEqual(faults, []);
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await page.close();
    }
  });
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export async function textOf(page, selector) {
  return (await page.locator(selector).allTextContents()).join(" | ").replaceAll("\u00a0", " ");
}

/**
 * An input, gate or output of the drawing.
 * @param {Page} page
 * @param {string} kind
 * @param {string} name
 */
export function part(page, kind, name) {
  return page.locator(`.node[aria-label^=${JSON.stringify(`${kind} ${name} `)}]`);
}
