// Small tools for building a page. Text is only ever added as text, so nothing typed or linked can become markup.

/** @typedef {Record<string, any>} Attributes One whose name begins with "on" is a listener. */
/** @typedef {Node | string | false | null | undefined} Child */

/** @template {Element} Made @param {Made} element @param {Attributes} attributes @param {Child[]} children */
export function set(element, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value === false || value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/** @template {keyof HTMLElementTagNameMap} Tag @param {Tag} tag @param {Attributes} attributes @param {Child[]} children */
export function html(tag, attributes = {}, ...children) {
  return set(document.createElement(tag), attributes, children);
}

/** @template {keyof SVGElementTagNameMap} Tag @param {Tag} tag @param {Attributes} attributes @param {Child[]} children */
export function svg(tag, attributes = {}, ...children) {
  return set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A box of one of the classes in styles/. @param {string} name @param {Child[]} children */
export function box(name, ...children) {
  return html("div", { class: `live-${name}` }, ...children);
}

/** A line that screen readers read out when it changes. @param {string} name */
export function status(name) {
  return set(box(name), { role: "status" });
}

/** Where a refusal or a failure is told. */
export function problem() {
  return set(box("problem"), { role: "alert" });
}

/** Change a text only if it differs, or a screen reader would say it again. @param {HTMLElement} element @param {string} text */
export function tell(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {string} text @param {() => unknown} onclick @param {Attributes} attributes */
export function button(text, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, text);
}

/** Buttons of which one is down. @param {string} label @param {string[]} names @param {(index: number) => unknown} choose */
export function choices(label, names, choose) {
  const press = (/** @type {number} */ down) => {
    for (const [index, each] of buttons.entries()) set(each, { "aria-pressed": String(index === down) });
  };
  const buttons = names.map((name, index) =>
    button(name, () => {
      press(index);
      choose(index);
    }),
  );
  return { element: set(box("choices", ...buttons), { role: "group", "aria-label": label }), press };
}

/** Work of which only the latest matters: starting again calls off what came before. */
export class Task {
  /** @type {AbortController | null} */
  #control = null;

  /** @param {HTMLElement} problem Where a failure is told. @param {() => void} onToggle Told as work begins and ends. */
  constructor(problem, onToggle = () => {}) {
    this.problem = problem;
    this.onToggle = onToggle;
  }

  get isRunning() {
    return this.#control !== null;
  }

  /** @param {(signal: AbortSignal) => Promise<unknown>} work */
  async start(work) {
    this.#control?.abort();
    const control = new AbortController();
    this.#control = control;
    this.onToggle();
    try {
      await work(control.signal);
    } catch (error) {
      if (!control.signal.aborted) this.problem.textContent = /** @type {Error} */ (error).message;
    }
    if (this.#control === control) this.cancel();
  }

  cancel() {
    if (!this.#control) return;
    this.#control.abort();
    this.#control = null;
    this.onToggle();
  }
}

/** Wait a moment, so that a slider that is being dragged starts no work. @param {AbortSignal} signal */
export async function settle(signal, milliseconds = 60) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal.throwIfAborted();
}

export function prefersStillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
