// Says why the page has not started, and what to do. It is written in ES5, so that any browser can say it.

(function () {
  var SLOW_MS = 15000;
  var UPDATE = "Open it in Chrome or Edge 111, Firefox 121, Safari 16.4, or a later version.";
  var isOld = !(window.CSS && CSS.supports("selector(:has(a))") && CSS.supports("color", "color-mix(in srgb, red, red)") && window.DecompressionStream);

  /** @type {string[]} */
  var firstCause = [];

  /** Replaces the word that the page is loading. The page itself replaces this, if it does start. */
  function draw() {
    var splash = document.querySelector(".splash");
    if (!splash || firstCause.length === 0) return;
    splash.setAttribute("role", "alert");
    splash.innerHTML = "<h2>Xhaul Planner cannot start</h2>";
    splash.appendChild(document.createElement("p")).textContent = firstCause[0];
    splash.appendChild(document.createElement("p")).textContent = firstCause[1];
  }

  /**
   * @param {string} cause
   * @param {string} advice
   */
  function showNoStart(cause, advice) {
    if (firstCause.length === 0) firstCause = [cause, advice];
    draw();
  }

  /** @param {unknown} cause */
  function explain(cause) {
    if (isOld) {
      showNoStart("This browser is too old.", UPDATE);
    } else if (/content security|CSP|unsafe-eval/i.test(String(cause))) {
      showNoStart("This site’s security policy forbids WebAssembly.", "Download xhaul.html and open it from your own disk, or ask the site’s owner to allow 'wasm-unsafe-eval'.");
    } else {
      showNoStart("One of its files is missing or damaged (" + String(cause) + ").", "Check your connection and reload. If that does not help, get a fresh copy of the page.");
    }
  }

  function warnOfAge() {
    var notice = document.body.appendChild(document.createElement("p"));
    notice.className = "notice island";
    notice.setAttribute("role", "alert");
    notice.textContent = "This browser is too old to show the page properly. " + UPDATE;
    var close = notice.appendChild(document.createElement("button"));
    close.className = "button";
    close.textContent = "OK";
    close.onclick = notice.remove.bind(notice);
  }

  if (location.protocol === "file:" && !document.documentElement.hasAttribute("data-single-file")) {
    showNoStart("This file works only on a web server.", "Open xhaul.html, in the same folder. It works from a disk, with no network.");
  } else if (typeof WebAssembly !== "object" || typeof Worker !== "function") {
    showNoStart("This browser has no WebAssembly or no web workers, or they are switched off.", UPDATE + " Lockdown Mode and similar settings need an exception for this page.");
  }

  addEventListener("DOMContentLoaded", draw);
  // A file that fails to load tells only its own element, so this listens on the way down.
  addEventListener("error", function (event) {
    if (event.target === window) explain(event.error || event.message);
    else if (event.target instanceof HTMLScriptElement) explain("its script did not load");
  }, true);
  addEventListener("unhandledrejection", function (event) { explain(event.reason); });
  if (isOld) addEventListener("TrunkApplicationStarted", warnOfAge);

  setTimeout(function () {
    var splash = document.querySelector(".splash:not([role=alert])");
    if (splash) splash.textContent = "Xhaul Planner is still loading. The connection may be slow; reload if nothing comes.";
  }, SLOW_MS);
})();
