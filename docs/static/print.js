// Arranges a page for paper, whether `make pdf` or a reader prints it, and puts it back afterwards.
(() => {
  "use strict";
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const undo = [];

  /** Set an attribute, or remove it if the value is null, until the printing is over. */
  function setForNow(element, name, value) {
    const set = (to) => to === null ? element.removeAttribute(name) : element.setAttribute(name, to);
    const before = element.getAttribute(name);
    undo.push(() => set(before));
    set(value);
  }

  /** An exercise begins with its number in bold, such as "3.". Find the last before a solution. */
  function exerciseNumber(solution, chapter) {
    const numbers = all("p > strong:first-child", chapter).filter((bold) => /^\d+\./.test(bold.textContent));
    const isBefore = (bold) => bold.compareDocumentPosition(solution) & Node.DOCUMENT_POSITION_FOLLOWING;
    return parseInt(numbers.findLast(isBefore)?.textContent);
  }

  function moveSolutionsToTheEnd(chapter) {
    const solutions = all("details", chapter).filter((fold) => fold.querySelector("summary")?.textContent === "Solution");
    if (!solutions.length) return;
    const section = document.createElement("section");
    section.className = "solutions cell_output";
    section.innerHTML = "<h2>Solutions</h2>";
    solutions.forEach((solution, i) => {
      const heading = document.createElement("h3");
      heading.textContent = `Exercise ${exerciseNumber(solution, chapter) || i + 1}`;
      const [, ...contents] = solution.cloneNode(true).childNodes; // all but the summary
      section.append(heading, ...contents);
      setForNow(solution, "hidden", "");
    });
    chapter.append(section);
    undo.push(() => section.remove());
  }

  addEventListener("beforeprint", () => {
    setForNow(document.documentElement, "data-theme", "light");
    // In a PDF, a link to the figure to play with, or to a file on this computer, would lead nowhere.
    for (const link of all(".bd-article a[href]")) {
      const isFile = link.protocol === "file:" && !link.getAttribute("href").startsWith("#");
      if (isFile || link.hash.startsWith("#try-")) setForNow(link, "href", null);
    }
    all(".chapter, .bd-article:not(:has(.chapter))").forEach(moveSolutionsToTheEnd);
    for (const fold of all(".bd-article details:not(.hide)")) setForNow(fold, "open", "");
  });
  addEventListener("afterprint", () => {
    while (undo.length) undo.pop()();
  });
})();
