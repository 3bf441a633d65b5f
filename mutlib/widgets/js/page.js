// The explorer on a static page: each still picture that carries a configuration comes alive.

import { Address } from "./address.js";
import { Explorer } from "./explorer.js";

/** Formulas and pictures above an explorer move it, so wait for them. */
function scrollToShared(host) {
  const scroll = async () => {
    await globalThis.MathJax?.startup?.promise;
    host.scrollIntoView({ block: "center", behavior: "instant" });
  };
  if (document.readyState === "complete") scroll();
  else addEventListener("load", scroll);
}

function awaken() {
  let shared;
  document.querySelectorAll(".mutlib-explorer-host").forEach((host, k) => {
    if (host.classList.contains("live")) return;
    const explorer = new Explorer(host, JSON.parse(host.dataset.config), () => address.write());
    const address = new Address(explorer, k + 1);
    host.id ||= `explorer-${k + 1}`;
    explorer.offerLink(() => Object.assign(address.link, { hash: host.id }).href);
    host.classList.add("live");
    if (address.read() && !location.hash) shared ??= host;
    if (location.hash === `#${host.id}`) shared = host;
  });
  const isArrival = performance.getEntriesByType("navigation")[0]?.type === "navigate";
  if (shared && isArrival) scrollToShared(shared);
}

if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", awaken);
else awaken();
