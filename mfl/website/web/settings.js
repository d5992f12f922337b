// @ts-check
// What the build has written into the page.

/**
 * @typedef {object} Settings
 * @property {string} page
 * @property {string} libraries
 * @property {Record<string, string>} late the archive for each module that is fetched at its first import
 * @property {{page: string, board: string, query: string}} first the engine's first messages, for a visitor with no link
 */

/** @type {Settings} */
export const settings = JSON.parse(document.getElementById("settings")?.textContent ?? "");

// Relative addresses are settled now, since going to another page changes the document's.
export const libraries = new URL(settings.libraries, location.href).href;
for (const link of document.querySelectorAll("a[href], link[rel=icon]")) {
  link.setAttribute("href", new URL(link.getAttribute("href") ?? "", location.href).href);
}

/** Another project's module. @param {string} name @returns {Promise<any>} */
export const library = (name) => import(libraries + name);

/** @param {string} name @returns {Promise<unknown>} */
export function libraryStyles(name) {
  const link = Object.assign(document.createElement("link"), { rel: "stylesheet", href: libraries + name });
  return new Promise((onload, onerror) => document.head.prepend(Object.assign(link, { onload, onerror })));
}
