// Arranges a page for paper, whether `make pdf` or a reader prints it, and puts it back afterwards.
(() => {
  "use strict";
  const article = document.querySelector(".bd-article");
  const all = (selector) => [...article.querySelectorAll(selector)];
  const undo = [];

  /** Set an attribute, or remove it if the value is null, until the printing is over. */
  function setForNow(element, name, value) {
    const set = (to) => to === null ? element.removeAttribute(name) : element.setAttribute(name, to);
    const before = element.getAttribute(name);
    undo.push(() => set(before));
    set(value);
  }

  /** An exercise begins with its number in bold, such as "3.". Find the last before a solution. */
  function exerciseNumber(solution) {
    const numbers = all("p > strong:first-child").filter((bold) => /^\d+\./.test(bold.textContent));
    const isBefore = (bold) => bold.compareDocumentPosition(solution) & Node.DOCUMENT_POSITION_FOLLOWING;
    return parseInt(numbers.findLast(isBefore)?.textContent);
  }

  function moveSolutionsToTheEnd() {
    const solutions = all("details").filter((fold) => fold.querySelector("summary")?.textContent === "Solution");
    if (!solutions.length) return;
    const section = document.createElement("section");
    section.className = "solutions cell_output";
    section.innerHTML = "<h2>Solutions</h2>";
    solutions.forEach((solution, i) => {
      const heading = document.createElement("h3");
      heading.textContent = `Exercise ${exerciseNumber(solution) || i + 1}`;
      const [, ...contents] = solution.cloneNode(true).childNodes; // all but the summary
      section.append(heading, ...contents);
      setForNow(solution, "hidden", "");
    });
    article.append(section);
    undo.push(() => section.remove());
  }

  addEventListener("beforeprint", () => {
    setForNow(document.documentElement, "data-theme", "light");
    // In a PDF, a link to another file on this computer would lead nowhere.
    for (const link of all("a[href]:not([href^='#'])")) {
      if (link.protocol === "file:") setForNow(link, "href", null);
    }
    moveSolutionsToTheEnd();
    for (const fold of all("details:not(.hide)")) setForNow(fold, "open", "");
  });
  addEventListener("afterprint", () => {
    while (undo.length) undo.pop()();
  });
})();
