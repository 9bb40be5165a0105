// Uses a rehearsal pack's page as a singer would, on a phone with no network.
// Arguments: the browser, and the page that tests/cli/rehearse.rs has made of its hymn.

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [executablePath, file] = process.argv.slice(2);
const browser = await chromium.launch({
  executablePath,
  chromiumSandbox: process.getuid?.() !== 0,
  args: ["--disable-gpu", "--disable-quic"],
});

try {
  const phone = { viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true, offline: true };
  const page = await browser.newPage(phone);
  page.setDefaultTimeout(90_000);
  /** @type {string[]} */
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("requestfailed", (request) => request.url().startsWith("data:") || troubles.push(request.url()));
  await page.goto(pathToFileURL(file).href);

  /** @param {string} name */
  const button = (name) => page.getByRole("button", { name, exact: true });
  /** @param {string} name */
  const lit = (name) => page.locator(`section:not([hidden]) [aria-current][aria-label="${name}"]`).waitFor();
  const tracks = () =>
    page.$$eval("audio", (all) => all.map(({ paused, currentTime }) => ({ paused, currentTime })));
  /**
   * Taps while the sound is held still, so that a busy machine reads the same place.
   * @param {string} name
   */
  const secondAfterTapping = async (name) => {
    await button(name).tap();
    return (await tracks())[2].currentTime;
  };
  /** @param {number} rate */
  const setRate = (rate) => page.$$eval("audio", (all, rate) => all.forEach((it) => (it.playbackRate = rate)), rate);

  const title = '<script>alert(1)</script> & "Dawn"';
  assert.equal(await page.title(), title);
  assert.equal(await page.locator("h1").textContent(), title);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

  await button("<b>Alto</b>").tap();
  await button("Tenor").tap();
  const words = await page.locator("section:not([hidden]) svg text").allTextContents();
  assert.ok(words.includes("<i>Morning") && words.includes("Evening"), words.join(" "));

  await button("Play").tap();
  await lit("Bar 2");
  assert.deepEqual((await tracks()).map((track) => track.paused), [true, true, false]);

  // A bar lasts a second, after one of count-in. Bars 1 and 2 are repeated, so a verse takes 34.
  await setRate(0);
  await button("Back to the start").tap();
  assert.ok(Math.abs((await secondAfterTapping("Bar 3")) - 5) < 0.1);
  assert.ok(Math.abs((await secondAfterTapping("Bar 1")) - 3) < 0.1, "the nearer pass of the repeat");
  await button("Verse 2").tap();
  assert.ok(Math.abs((await secondAfterTapping("Bar 31")) - 67) < 0.1);
  await lit("Bar 31");
  assert.equal(await button("Verse 2").getAttribute("aria-pressed"), "true");

  // From the foot of the page, the music leads back up to the top for the second verse.
  await button("Verse 1").tap();
  await button("Bar 32").tap();
  await page.waitForFunction(() => scrollY > 200);
  await setRate(1);
  await page.locator('[aria-label="Verse 2"][aria-pressed="true"]').waitFor();
  await page.waitForFunction(() => {
    const [nav, bar, dock] = ["nav", "[aria-current]", "footer"].map((it) => document.querySelector(it)?.getBoundingClientRect());
    return nav && bar && dock && scrollY < 200 && nav.bottom <= bar.top && bar.bottom <= dock.top;
  });

  await button("All voices").tap();
  const [mix, , tenor] = await tracks();
  assert.ok(!mix.paused && tenor.paused && mix.currentTime >= tenor.currentTime - 0.1);
  await button("Pause").tap();
  assert.ok((await tracks()).every((track) => track.paused));
  assert.deepEqual(troubles, []);
} finally {
  await browser.close();
}
