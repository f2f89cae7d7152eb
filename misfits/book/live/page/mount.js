// Putting a live figure in the place of its still.

/** @param {string} place The figure's class. @param {(given: any) => Node[]} figure @param {unknown} given */
export function mount(place, figure, given) {
  const still = document.querySelector(`.${place} > .live-still`);
  const root = still?.parentElement;
  if (!root) return;
  still.replaceWith(...figure(given));
  for (const kind of ["pointerdown", "keydown", "change"]) {
    root.addEventListener(kind, () => root.setAttribute("data-in-use", ""), { capture: true });
  }
  // JupyterLab has shortcuts of its own, and the book's theme may turn the page on an arrow key.
  root.setAttribute("data-lm-suppress-shortcuts", "true");
  root.addEventListener("keydown", (event) => /^(Arrow|Enter$)/.test(event.key) && event.stopPropagation());
}
