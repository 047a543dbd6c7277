// In a frame the wheel scrolls the page around it, and zooms the map only with Ctrl held.

/* global xhaulHost */
if (xhaulHost.isEmbedded()) {
  const hint = document.createElement("p");
  hint.className = "wheel-hint island";
  hint.textContent = "Hold Ctrl and scroll to zoom the map";
  let timer = 0;

  /** @param {WheelEvent} event */
  const keepFromMap = (event) => {
    const isOnMap = event.target instanceof Element && event.target.matches(".map-surface");
    if (!isOnMap || event.ctrlKey || event.metaKey) return;
    event.stopPropagation();
    document.body.append(hint);
    clearTimeout(timer);
    timer = setTimeout(() => hint.remove(), 1500);
  };
  addEventListener("wheel", keepFromMap, { capture: true, passive: true });
}
