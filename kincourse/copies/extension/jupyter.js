// What the plugins need of JupyterLab and of our server. Each .js file in this folder is loaded,
// and its default export, if it has one, is a JupyterLab plugin:
//
//   import { shared } from "./jupyter.js";
//   const { INotebookTracker } = await shared("@jupyterlab/notebook");
//   export default { id: "kinlib:name", autoStart: true, requires: [INotebookTracker], activate };

/** One of JupyterLab's own packages. */
export async function shared(name) {
  const versions = Object.values(window._JUPYTERLAB.kinlib.scope[name]);
  return (await (versions.find((version) => version.loaded) ?? versions[0]).get())();
}

const { ServerConnection } = await shared("@jupyterlab/services");

/** Whether the server's folder is a copy of the course, as under `kinlib lab` and on a hub. */
export const { onCopy } = JSON.parse(document.getElementById("jupyter-config-data").textContent).kinlib;
export const isInCopy = (path) => onCopy && /^(notebooks|exercises|solutions)\//.test(path);
export const isChapter = (path) => onCopy && /^notebooks\/[^/]+$/.test(path);

/** The answer of a handler in `server.py`. With a `body`, it is a POST. */
export async function ask(name, body) {
  const settings = ServerConnection.makeSettings();
  const request = body ? { method: "POST", body: JSON.stringify(body) } : {};
  const reply = await ServerConnection.makeRequest(`${settings.baseUrl}kinlib/${name}`, request, settings);
  if (!reply.ok) throw await ServerConnection.ResponseError.create(reply);
  return reply.json();
}

/** A cell's output models. A Markdown cell has none. */
export const outputsOf = ({ outputs = [] }) => Array.from({ length: outputs.length }, (_, i) => outputs.get(i));

/** A new last child. Text is set as text, since it may come from any notebook. */
export function add(parent, tag, className = "", textContent = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent }));
}
