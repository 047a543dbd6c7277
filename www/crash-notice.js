// A panic ends in a trap, after which the page's own code may draw no more. So this says what happened.

/** @param {unknown} cause */
function showCrash(cause) {
  if (!(cause instanceof WebAssembly.RuntimeError) || document.querySelector(".crash")) return;
  const notice = document.createElement("p");
  notice.className = "notice island crash";
  notice.setAttribute("role", "alert");
  notice.textContent = "The page has met a fault of its own. Please reload it.";
  document.body.append(notice);
}

addEventListener("error", (event) => showCrash(event.error));
addEventListener("unhandledrejection", (event) => showCrash(event.reason));
