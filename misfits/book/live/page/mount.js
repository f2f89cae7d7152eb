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
  // The book's theme turns the page on an arrow key, and a notebook has shortcuts of its own.
  root.addEventListener("keydown", (event) => event.key.startsWith("Arrow") && event.stopPropagation());
}
