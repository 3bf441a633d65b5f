// Turns Sphinx's single page into a book. `pdf.py` calls these functions in Chromium.

globalThis.printing = (() => {
  function element(tag, className, ...children) {
    const node = Object.assign(document.createElement(tag), { className });
    node.append(...children);
    return node;
  }

  function headingOf(section) {
    const heading = section.firstElementChild.cloneNode(true);
    heading.querySelector(".headerlink").remove();
    return heading;
  }

  /** Links to other pages of the site would lead into a scratch folder. */
  function keepLinksInside() {
    for (const link of document.querySelectorAll("a[href]")) {
      if (link.protocol !== "file:") continue;
      const anchor = link.hash.split("#").findLast((id) => id && document.getElementById(id));
      if (anchor) link.href = `#${anchor}`;
      else link.removeAttribute("href");
    }
  }

  function titlePage(title, edition) {
    const subtitle = "An executable companion to five texts";
    return element(
      "div",
      "title-page",
      element("p", "title", title),
      element("p", "", subtitle),
      element("p", "edition", edition),
    );
  }

  function contents(sections) {
    const entries = sections.map((section) => {
      const kind = section.firstElementChild.tagName === "H2" ? "chapter" : "";
      const name = element("span", "", ...headingOf(section).childNodes);
      const link = element("a", kind, name, element("i", "leader"), element("span", "page-number"));
      link.href = `#${section.id}`;
      return link;
    });
    return element("div", "contents", element("p", "title", "Contents"), ...entries);
  }

  /** CSS cannot read a heading, so each chapter gets a named page that carries its title. */
  function addRunningHeads(sections) {
    const sheet = document.head.appendChild(document.createElement("style")).sheet;
    sections.filter(({ firstElementChild }) => firstElementChild.tagName === "H2")
      .forEach((chapter, k) => {
        chapter.style.page = `chapter-${k}`;
        const text = JSON.stringify(headingOf(chapter).textContent);
        const head = `content: ${text}; color: #666; font: 10px system-ui, sans-serif`;
        sheet.insertRule(`@page chapter-${k} { @top-center { ${head} } }`);
      });
  }

  return {
    async layOut(edition) {
      await MathJax.startup.promise;
      const article = document.querySelector(".bd-article");
      const sections = [...article.querySelectorAll('[id^="document-"] + section')];
      const landing = article.querySelector("section");
      for (const section of [landing, ...sections]) section.classList.add("web-page");
      for (const solution of article.querySelectorAll("details:not(.hide)")) solution.open = true;
      keepLinksInside();
      addRunningHeads(sections);
      article.prepend(titlePage(headingOf(landing).textContent, edition), contents(sections));
      // Left between two chapters, an anchor would get an empty page of its own.
      for (const part of sections) part.firstElementChild.append(part.previousElementSibling);
      await document.fonts.ready;
    },

    numberContents(pages) {
      for (const link of document.querySelectorAll(".contents a")) {
        link.querySelector(".page-number").textContent = pages[link.hash.slice(1)];
      }
    },
  };
})();
