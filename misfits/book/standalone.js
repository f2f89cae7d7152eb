// Runs in an executed notebook. standalone.py puts PACKED, the compressed libraries, and STYLE before it.
const loading = {};

async function load(name) {
  const bytes = Uint8Array.from(atob(PACKED[name]), letter => letter.charCodeAt(0));
  const source = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  // With require.js on the page, a library would register there and not on the window.
  new Function("define", "require", source).call(window);
  return window[name];
}

window.misfitsLibrary = name => (loading[name] ??= load(name));

// JupyterLab folds cells and sets equations by itself. A page from nbconvert does neither without help.
function finishExport() {
  document.head.append(Object.assign(document.createElement("style"), { textContent: STYLE }));
  for (const cell of document.querySelectorAll(".jp-CodeCell.celltag_solution")) {
    const fold = Object.assign(document.createElement("details"), { innerHTML: "<summary>Show the solution</summary>" });
    fold.append(...cell.children);
    cell.append(fold);
  }
  for (const link of document.querySelectorAll("a[href]")) {
    link.setAttribute("href", link.getAttribute("href").replace(/^([\w-]+)\.ipynb(?=#|$)/, "$1.html"));
  }
  if (!window.MathJax) {
    window.MathJax = { tex: { inlineMath: [["$", "$"]] }, options: { enableMenu: false } };
    misfitsLibrary("MathJax");
  }
}

if (document.querySelector("body.jp-Notebook")) document.addEventListener("DOMContentLoaded", finishExport);
