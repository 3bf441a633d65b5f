// The ledger's search box and filters. Without this script they stay hidden, and every row shows.

(() => {
  const GREEK = { α: "alpha", β: "beta", γ: "gamma", λ: "lambda", δ: "delta", μ: "mu", φ: "phi" };

  /** Text as it is easily typed: no case or accents, a plain minus, and Greek spelled out. */
  function plain(text) {
    return text.normalize("NFKD").toLowerCase().replace(/\p{M}|[_^]/gu, "").replace(/[−–]/g, "-")
      .replace(/[α-ω]/g, (letter) => GREEK[letter] ?? letter);
  }

  /** A number matches whole parts only, so that 4.1 finds neither 4.10 nor 14.1. */
  function pattern(word) {
    const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const isLabel = /^\d\.\d\d?$/.test(word) && !word.startsWith("0");
    return new RegExp(isLabel ? `(?<![\\d.])${literal}(?!\\d)` : literal);
  }

  function awaken() {
    const form = document.querySelector(".mutlib-filter");
    if (!form) return;
    const menus = [...form.querySelectorAll("select")];
    const rows = [...document.querySelectorAll("tr[data-verdict]")].map((node) => {
      const cells = [...node.cells].map((cell) => cell.textContent);
      return { node, text: plain([...cells, ...Object.values(node.dataset)].join(" ")) };
    });
    const apply = () => {
      const words = plain(form.elements.search.value).split(/\s+/).map(pattern);
      let shown = 0;
      for (const { node, text } of rows) {
        const fits = words.every((word) => word.test(text)) &&
          menus.every(({ name, value }) => !value || node.dataset[name] === value);
        node.classList.toggle("filtered", !fits);
        shown += fits;
      }
      form.querySelector("output").textContent = shown
        ? `${shown} of ${rows.length} rows`
        : "No row matches.";
    };
    form.addEventListener("input", apply);
    form.addEventListener("reset", () => setTimeout(apply));
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("keydown", (event) => event.stopPropagation()); // or the page turns
    addEventListener("pageshow", apply); // going back restores the form's values
    form.hidden = false;
    apply();
  }

  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", awaken);
  else awaken();
})();
