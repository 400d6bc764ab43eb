// A module federation container, written by hand. An install copies this file and a browser keeps
// it for good, so it must not change: it only loads the modules that the server lists.
// Where the server lists none, as in Voila, it does nothing.

(window._JUPYTERLAB ??= {}).kinlib = {
  init(scope) {
    this.scope = scope;
  },
  async get() {
    const { kinlib } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
    const loading = (kinlib?.modules ?? []).map((url) => import(url).catch(console.error));
    const plugins = (await Promise.all(loading)).flatMap((module) => module?.default ?? []);
    return () => ({ __esModule: true, default: plugins });
  },
};
