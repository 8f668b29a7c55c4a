// What the style sheet cannot do: fit a wide formula, land a link on its claim, and tidy the search.
(() => {
  "use strict";

  /** Tell book.css how wide each equation's widest piece is, in ems, so that it can shrink to fit. */
  function measureEquations(within) {
    const equations = [...within.querySelectorAll(".equation .formulas")];
    const widths = equations.map((formulas) => {
      const pieces = [...formulas.querySelectorAll("mjx-math")];
      const widest = Math.max(0, ...pieces.map((piece) => piece.getBoundingClientRect().width));
      return widest / parseFloat(getComputedStyle(formulas).fontSize);
    });
    equations.forEach((formulas, i) => {
      if (widths[i]) formulas.style.setProperty("--widest", widths[i].toFixed(2));
    });
  }

  /** A keyboard can scroll only what it can stop at. */
  function stopAtWhatScrolls() {
    for (const box of document.querySelectorAll(".panels, .equation .math")) {
      if (box.scrollWidth > box.clientWidth + 1) box.tabIndex = 0;
    }
  }

  /** Scroll to what the address names. If that is a folded claim, open it. */
  function showTarget() {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    if (!target) return;
    if (target.id.startsWith("claim-") && target.nextElementSibling?.matches("details")) {
      target.nextElementSibling.open = true;
    }
    target.scrollIntoView({ behavior: "instant" });
  }

  // A search result quotes a page's text. Leave out the theme's buttons, folded code and displayed TeX.
  if (typeof Search !== "undefined") {
    const textOf = Search.htmlToText;
    Search.htmlToText = (html, anchor) => {
      const page = new DOMParser().parseFromString(html, "text/html");
      const article = page.querySelector(".bd-article");
      for (const part of article.querySelectorAll(".equation, .column-name, details.hide")) part.remove();
      for (const formula of article.querySelectorAll(".math")) formula.textContent = formula.textContent.slice(2, -2);
      return textOf(`<div role="main">${article.innerHTML}</div>`, anchor);
    };
  }

  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    measureEquations(document);
    stopAtWhatScrolls();
    // The formulas have moved everything below them. A reader who has come back keeps their place.
    if (performance.getEntriesByType("navigation")[0]?.type === "navigate") showTarget();
  });
  addEventListener("hashchange", () => location.hash.startsWith("#claim-") && showTarget());
  // Some browsers give a closed fold's contents no width. This event does not bubble, so capture it.
  addEventListener("toggle", (event) => measureEquations(event.target), { capture: true });
})();
