// The explorer on a static page: each still picture that carries a configuration comes alive.

import { Explorer } from "./explorer.js";

function awaken() {
  for (const host of document.querySelectorAll(".mutlib-explorer-host:not(.live)")) {
    new Explorer(host, JSON.parse(host.dataset.config));
    host.classList.add("live");
  }
}

if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", awaken);
else awaken();
