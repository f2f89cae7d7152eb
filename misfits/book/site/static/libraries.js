// A library is fetched when the first figure asks for it, so a page without plots never loads plotly.
{
  const [here, loading] = [document.currentScript, {}];
  const load = (name) =>
    new Promise((resolve, reject) => {
      const src = new URL(here.getAttribute(`data-${name}`), here.src);
      const onerror = () => reject(new Error(`${src} could not be loaded.`));
      document.head.append(Object.assign(document.createElement("script"), { src, onerror, onload: () => resolve(window[name]) }));
    });
  window.misfitsLibrary = (name) => (loading[name] ??= load(name));
}
