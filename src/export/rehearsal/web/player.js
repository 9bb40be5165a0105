// Plays the tracks of a rehearsal pack, and follows them in the music.

/**
 * From this second of the track on, the music is in this bar, so many percent across the page.
 * @typedef {[seconds: number, bar: number, across: number]} Cue
 */

/**
 * @typedef {object} Voice
 * @property {HTMLElement} section
 * @property {HTMLElement} tab
 * @property {HTMLAudioElement} audio
 * @property {HTMLElement} cursor
 * @property {HTMLElement[]} bars
 * @property {Cue[]} cues In the order of time.
 */

/** A seek lands this much before its note, so that the note is heard whole. */
const LEAD_SECONDS = 0.03;
/** After the reader scrolls, the page stays put for this long. */
const HANDS_OFF_MILLISECONDS = 3000;

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @param {ParentNode} within
 * @returns {T}
 */
function one(selector, kind, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${selector}`);
  return found;
}

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
function all(selector, within = document) {
  return [...within.querySelectorAll(selector)].filter((it) => it instanceof HTMLElement);
}

const nav = one("#voices", HTMLElement);
const dock = one("#dock", HTMLElement);
const playButton = one("#play", HTMLElement);
const slider = one("#slider", HTMLInputElement);
const statusLine = one("#status", HTMLElement);
const clock = one("#clock", HTMLElement);
const verses = all("#verses button").map((button) => ({ button, start: Number(button.dataset.start) }));
const tabs = all("button", nav);

/** @type {Voice[]} */
const voices = all("section").map((section, index) => ({
  section,
  tab: tabs[index],
  audio: one("audio", HTMLAudioElement, section),
  cursor: one(".cursor", HTMLElement, section),
  bars: all(".bar", section),
  cues: JSON.parse(section.dataset.cues ?? "[]"),
}));

let voice = voices[0];
/** @type {HTMLElement | undefined} */
let litBar;
let scrolledAt = -Infinity;
let frame = 0;

/**
 * The index of the last of `starts` that has been reached at `seconds`, or -1.
 * @param {number[]} starts
 * @param {number} seconds
 */
function reached(starts, seconds) {
  const next = starts.findIndex((start) => start > seconds + 2 * LEAD_SECONDS);
  return (next < 0 ? starts.length : next) - 1;
}

/** @param {number} seconds */
function verseAt(seconds) {
  return Math.max(0, reached(verses.map((verse) => verse.start), seconds));
}

/** @param {number} seconds */
function minutes(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

/**
 * Scrolls so that the bar's line is near the top, with the music to come under it.
 * @param {HTMLElement} bar
 */
function reveal(bar) {
  if (performance.now() - scrolledAt < HANDS_OFF_MILLISECONDS) return;
  const box = bar.getBoundingClientRect();
  const top = getComputedStyle(nav).position === "sticky" ? nav.offsetHeight : 0;
  const spare = dock.getBoundingClientRect().top - top - box.height;
  const depth = box.top - top;
  if (depth >= 0 && depth <= Math.max(spare / 2, spare - 1.2 * box.height)) return;
  const isCalm = matchMedia("(prefers-reduced-motion)").matches;
  scrollBy({ top: depth - Math.max(0, spare / 6), behavior: isCalm ? "instant" : "smooth" });
}

/** @param {Cue | undefined} cue */
function light(cue) {
  const bar = cue && voice.bars[cue[1]];
  voice.cursor.style.visibility = bar ? "visible" : "hidden";
  if (cue && bar) {
    Object.assign(voice.cursor.style, { left: `${cue[2]}%`, top: bar.style.top, height: bar.style.height });
  }
  if (bar === litBar) return;
  litBar?.removeAttribute("aria-current");
  bar?.setAttribute("aria-current", "true");
  litBar = bar;
  if (bar) reveal(bar);
}

function show() {
  const { currentTime: now, duration, paused, error } = voice.audio;
  const length = Number.isFinite(duration) ? duration : (voice.cues.at(-1)?.[0] ?? 0);
  light(voice.cues[reached(voice.cues.map((cue) => cue[0]), now)]);
  const verse = verseAt(now);
  verses.forEach(({ button }, index) => button.setAttribute("aria-pressed", String(index === verse)));
  const waiting = paused ? "Press play, or tap a bar" : "Counting in…";
  statusLine.textContent = error ? "This track cannot be played" : (litBar?.getAttribute("aria-label") ?? waiting);
  clock.textContent = paused && now === 0 ? minutes(length) : `${minutes(now)} / ${minutes(length)}`;
  playButton.setAttribute("aria-label", paused ? "Play" : "Pause");
  slider.max = String(length);
  slider.value = String(now);
  slider.setAttribute("aria-valuetext", minutes(now));
  slider.style.setProperty("--done", `${(100 * now) / (length || 1)}%`);
  cancelAnimationFrame(frame);
  if (!paused) frame = requestAnimationFrame(show);
}

function play() {
  // A pause before the sound has begun rejects this; a real failure shows through `error`.
  voice.audio.play().catch(show);
}

/** @param {number} seconds */
function seek(seconds) {
  scrolledAt = -Infinity;
  voice.audio.currentTime = Math.max(0, seconds);
  show();
}

function rewind() {
  seek(0);
  scrollTo({ top: 0 });
}

/**
 * A bar that is played more than once starts in this verse, on the pass nearest to now.
 * @param {number} bar
 */
function playFrom(bar) {
  const { cues, audio } = voice;
  const now = audio.currentTime;
  const opening = Math.min(...cues.filter((cue) => cue[1] === bar).map((cue) => cue[2]));
  const starts = cues.filter((cue) => cue[1] === bar && cue[2] === opening).map((cue) => cue[0]);
  const inVerse = starts.filter((start) => verseAt(start) === verseAt(now));
  const [start] = (inVerse.length > 0 ? inVerse : starts).sort((a, b) => Math.abs(a - now) - Math.abs(b - now));
  if (start === undefined) return;
  seek(start - LEAD_SECONDS);
  play();
}

/**
 * The music goes on from the same place.
 * @param {Voice} next
 */
function choose(next) {
  const { currentTime, paused } = voice.audio;
  voice.audio.pause();
  voice = next;
  for (const { section, tab } of voices) {
    section.hidden = section !== next.section;
    tab.setAttribute("aria-pressed", String(tab === next.tab));
  }
  next.audio.preload = "auto";
  seek(currentTime);
  if (!paused) play();
}

for (const each of voices) {
  each.tab.addEventListener("click", () => choose(each));
  each.bars.forEach((bar, index) => bar.addEventListener("click", () => playFrom(index)));
  // Frames stop while the screen is off, and these do not.
  for (const name of ["play", "pause", "timeupdate", "durationchange", "error"]) {
    each.audio.addEventListener(name, show);
  }
  each.audio.addEventListener("ended", rewind);
}
verses.forEach(({ button, start }, index) => {
  button.addEventListener("click", () => (index === 0 ? rewind() : seek(start - LEAD_SECONDS)));
});
playButton.addEventListener("click", () => (voice.audio.paused ? play() : voice.audio.pause()));
one("#rewind", HTMLElement).addEventListener("click", rewind);
slider.addEventListener("input", () => seek(slider.valueAsNumber));
for (const name of ["wheel", "touchmove"]) {
  addEventListener(name, () => (scrolledAt = performance.now()), { passive: true });
}

document.body.classList.add("live");
nav.hidden = voices.length < 2;
one("#verses", HTMLElement).hidden = verses.length < 2;
dock.hidden = false;
choose(voice);
