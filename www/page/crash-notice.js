// A panic ends in a trap, after which the page's own code may draw no more. So this says what happened.

/** @param {string} message */
function showCrash(message) {
  console.error(message);
  if (document.querySelector(".crash")) return;
  const notice = document.createElement("p");
  notice.className = "notice island crash";
  notice.setAttribute("role", "alert");
  notice.textContent = `The page has met a fault of its own. Please reload it. (${message})`;
  document.body.append(notice);
}

/** @param {unknown} cause */
function showTrap(cause) {
  if (cause instanceof WebAssembly.RuntimeError) showCrash(cause.message);
}

addEventListener("error", (event) => showTrap(event.error));
addEventListener("unhandledrejection", (event) => showTrap(event.reason));
