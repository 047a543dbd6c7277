// Times the frames of a pan, a zoom and a drag on the 1,000-RU example in dist/, and prints one JSON object.
//
// Each frame gets one pointer or wheel event. A frame's time is the gap between two animation frames, so
// 16.7 ms is the least that a 60 Hz display allows. Each gesture's last frames, which redraw the map, count too.

import { inChromium } from "../scripts/chromium.js";

const FRAMES = 120;

/**
 * Runs in the page.
 * @param {{ gesture: string, frames: number }} job
 * @returns {Promise<number[]>}
 */
async function play({ gesture, frames }) {
  const map = /** @type {HTMLElement} */ (document.querySelector(".map-surface"));
  const middleOf = (/** @type {Element} */ element) => {
    const box = element.getBoundingClientRect();
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  };
  const middle = middleOf(map);
  const away = (/** @type {{ x: number, y: number }} */ at) => Math.hypot(at.x - middle.x, at.y - middle.y);
  // Many switches are one path, and these are points on their rims.
  const switches = [.../** @type {NodeListOf<SVGPathElement>} */ (document.querySelectorAll("#map-picture .switch path"))].flatMap((path) =>
    [...(path.getAttribute("d") ?? "").matchAll(/M(\S+) ([-\d.]+)/g)].map(([, x, y]) => new DOMPoint(Number(x), Number(y)).matrixTransform(path.getScreenCTM() ?? undefined)),
  );
  const start = gesture === "drag" ? switches.sort((a, b) => away(a) - away(b))[0] : middle;
  /** @type {(type: string, frame: number) => void} */
  const point = (type, frame) => {
    const turn = (2 * Math.PI * frame) / frames;
    const [clientX, clientY] = [start.x + 150 * Math.sin(turn), start.y + 100 * (1 - Math.cos(turn)) + frame / 10];
    const button = gesture === "pan" ? 1 : 0;
    map.dispatchEvent(new PointerEvent(type, { clientX, clientY, button, pointerId: 1, isPrimary: true, bubbles: true }));
  };
  /** @type {(frame: number) => void} */
  const step = (frame) => {
    if (gesture === "zoom") {
      const deltaY = frame <= frames / 2 ? -8 : 8;
      map.dispatchEvent(new WheelEvent("wheel", { clientX: start.x, clientY: start.y, deltaY, cancelable: true }));
    } else {
      point(frame === 0 ? "pointerdown" : frame === frames ? "pointerup" : "pointermove", frame);
    }
  };
  const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => resolve(performance.now())));
  const times = [];
  let before = await nextFrame();
  for (let frame = 0; frame <= frames + 15; frame++) {
    if (frame <= frames) step(frame);
    const now = await nextFrame();
    times.push(now - before);
    before = now;
  }
  return times;
}

/**
 * Runs in the page, in place of a Playwright locator. The first locator puts touch listeners on the window,
 * under which Chromium spends 20 ms more on each frame than it does for a user.
 * @param {{ words: string, after?: string }} job the button's first words, and a selector to wait for
 */
async function press({ words, after = "body" }) {
  for (let tries = 0; tries < 1200; tries++) {
    const button = [...document.querySelectorAll("button")].find((button) => button.innerText.trim().startsWith(words));
    if (button && document.querySelector(after)) return button.click();
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new Error(`no button "${words}" beside ${after}`);
}

/** @param {number[]} times */
function summary(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (/** @type {number} */ share) => Number(sorted[Math.round(share * (sorted.length - 1))].toFixed(1));
  return { median_ms: at(0.5), p95_ms: at(0.95), worst_ms: at(1) };
}

const results = await inChromium({ viewport: { width: 1280, height: 800 } }, async (page) => {
  await page.goto("./");
  for (const words of ["File", "Examples", "City"]) await page.evaluate(press, { words });
  await page.evaluate(press, { words: "Stop", after: "#map-picture .fold.used" });
  /** @type {Record<string, ReturnType<typeof summary>>} */
  const results = {};
  for (const view of ["fitted", "close"]) {
    for (const gesture of ["pan", "zoom", "drag"]) {
      await page.waitForTimeout(1000);
      results[`${gesture}_${view}`] = summary(await page.evaluate(play, { gesture, frames: FRAMES }));
    }
    for (let press = 0; press < 4; press++) await page.keyboard.press("+");
  }
  return results;
});
console.log(JSON.stringify(results));
