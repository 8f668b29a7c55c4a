// Draws the figure to play with. Every value comes from the tables that docs/playground.py has
// lifelib compute. Here they are unpacked, multiplied, and put in the chosen unit of time.
(async () => {
  "use strict";
  const root = document.getElementById("playground");
  const UNTIL = 5; // the end of the time axis
  const PANELS = { pdf: "Density", sf: "Survival", hazard: "Hazard" };
  const SYSTEMS = {
    Minimum: { word: "Series", wires: "M0 11H46", boxes: [[5, 8], [19, 8], [33, 8]] },
    Maximum: { word: "Parallel", wires: "M0 11H46M11 3H35V19H11Z", boxes: [[19, 0], [19, 8], [19, 16]] },
  };
  const NAMES = {
    LogLogistic: "Log-logistic",
    InverseLomax: "Inverse Lomax",
    TruncatedPoisson: "Poisson",
    TruncatedBinomial: "Binomial",
    TruncatedNegativeBinomial: "Neg. binomial",
  };
  const find = (selector) => root.querySelector(selector);
  const each = (items, markup) => [...items].map(markup).join("");

  if (!window.DecompressionStream) {
    root.textContent = "This figure needs a newer browser.";
    return;
  }
  const bytes = Uint8Array.from(atob(playgroundCurves), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const tables = await new Response(stream).json();

  // The numbers

  function unpacked(differences) {
    let slope = 0, value = 0;
    return differences.map((difference) => {
      slope += difference;
      value += slope;
      return Math.exp(value / tables.precision);
    });
  }

  /** The lifetime or count that the controls show: its row of the table, scale and Python call. */
  function chosen(role) {
    const family = find(`#playground-${role}`).value;
    const { sliders, rows } = tables[role][family];
    let index = 0, scale = 1;
    for (const { name, stops, at } of sliders) {
      if (name === "scale") scale = stops[at];
      else index = index * stops.length + at;
    }
    const values = sliders.map(({ name, stops, at }) => `${name}=${stops[at]}`);
    return { row: rows[index], scale, call: `${family}(${values.join(", ")})` };
  }

  function curves({ row, scale }, effect) {
    const part = { sf: unpacked(tables.sf) }, system = { sf: unpacked(effect.sf) };
    for (const name of ["pdf", "hazard"]) {
      part[name] = unpacked(row[name]).map((y) => y / scale);
      system[name] = unpacked(effect[name]).map((ratio, i) => ratio * part[name][i]);
    }
    return { start: row.start * scale, x: unpacked(row.x).map((x) => x * scale), part, system };
  }

  // The drawing

  /** A round step for the vertical axis. It passes over a pole at 0, and times that few reach. */
  function axisStep({ x, part, system }, name) {
    const PAST_THE_POLE = UNTIL / 100, FEW_SURVIVE = 0.01, LOWEST_TOP = 0.1;
    const STEPS_TO_THE_PEAK = 3.9; // of the axis's four, which leaves a little room above
    const seen = [part, system].flatMap((law) =>
      law[name].filter((_, i) => x[i] > PAST_THE_POLE && x[i] < UNTIL && law.sf[i] > FEW_SURVIVE));
    const least = Math.max(LOWEST_TOP, ...seen) / STEPS_TO_THE_PEAK;
    const power = 10 ** Math.floor(Math.log10(least));
    return [1, 1.5, 2, 2.5, 3, 4, 5, 8, 10].map((m) => m * power).find((step) => step >= least);
  }

  function drawPanel(name, data) {
    const svg = find(`[data-panel=${name}] svg`);
    const { width, height } = svg.getBoundingClientRect();
    const left = 34, top = 8, across = width - left - 8, down = height - top - 20;
    if (across <= 0) return; // hidden
    const step = name === "sf" ? 0.25 : axisStep(data, name);
    const X = (x) => +((across * x) / UNTIL).toFixed(2);
    const Y = (y) => +(down * (1 - Math.min(y / (4 * step), 50))).toFixed(2);

    const line = (law) => {
      const values = law[name], before = data.start && name !== "sf" ? 0 : values[0];
      const end = data.x.findIndex((x) => x > UNTIL) + 1 || data.x.length;
      const points = [[0, before], [data.start, before]];
      points.push(...data.x.slice(0, end).map((x, i) => [x, values[i]]));
      if (points.at(-1)[0] < UNTIL && name !== "hazard") points.push([UNTIL, 0]);
      return points.map(([x, y]) => `${X(x)},${Y(y)}`).join(" ");
    };
    const system = line(data.system);
    svg.innerHTML = `<g transform="translate(${left} ${top})">
      <clipPath id="playground-${name}"><rect x="-2" y="-3" width="${across + 2}" height="${down + 5}"/></clipPath>
      ${each(down < 110 ? [0, 2, 4] : [0, 1, 2, 3, 4], (i) => `
        <path class="${i ? "grid" : "axis"}" d="M0 ${Y(i * step)}H${across}"/>
        <text class="y" x="-6" y="${Y(i * step)}">${+(i * step).toPrecision(3)}</text>`)}
      ${each(Array(UNTIL + 1).keys(), (x) => `
        <path class="axis" d="M${X(x)} ${down}v4"/><text class="x" x="${X(x)}" y="${down + 16}">${x}</text>`)}
      <g clip-path="url(#playground-${name})">
        ${name === "pdf" ? `<polygon points="0,${down} ${system} ${across},${down}"/>` : ""}
        <polyline class="system" points="${system}"/>
        <polyline class="part" points="${line(data.part)}"/>
      </g></g>`;
  }

  function draw() {
    const system = find("input[type=radio]:checked").value;
    const lifetime = chosen("lifetime"), count = chosen("count");
    const data = curves(lifetime, count.row[system]);
    root.dataset.system = system;
    find(".key .system").textContent = `${SYSTEMS[system].word} system, mean count ${count.row.mean}`;
    find("code").innerHTML = `${system}(<wbr><span>${lifetime.call},</span> <span>${count.call})</span>`;
    for (const name in PANELS) drawPanel(name, data);
  }

  // The controls

  function showSliders(role) {
    const { sliders } = tables[role][find(`#playground-${role}`).value];
    const box = find(`[data-role=${role}] .sliders`);
    box.innerHTML = each(sliders, ({ name, stops, at }) => `<label><span>${name}</span>
      <input type="range" name="${name}" max="${stops.length - 1}" value="${at}" aria-label="${role} ${name}">
      <output aria-hidden="true"></output></label>`);
    box.querySelectorAll("input").forEach((input, i) => {
      const slider = sliders[i];
      input.oninput = () => {
        slider.at = input.valueAsNumber;
        input.nextElementSibling.value = slider.stops[slider.at];
        input.setAttribute("aria-valuetext", slider.stops[slider.at]);
      };
      input.oninput();
    });
  }

  /** Set the controls on a law, and draw it. A slider with no position stays where it was. */
  function show(law) {
    find(`input[value=${law.system}]`).checked = true;
    for (const role of ["lifetime", "count"]) {
      const { family, positions = {} } = law[role];
      for (const slider of tables[role][family].sliders) slider.at = positions[slider.name] ?? slider.at;
      find(`#playground-${role}`).value = family;
      showSliders(role);
    }
    draw();
  }

  /** Show the law that the address names, as in #try-Minimum-Weibull-TruncatedPoisson. */
  function followAddress() {
    const anchor = document.getElementById(location.hash.slice(1));
    if (!anchor?.closest(".playground-anchors")) return;
    const [, system, lifetime, count] = anchor.id.split("-");
    show({ system, lifetime: { family: lifetime }, count: { family: count } });
    anchor.scrollIntoView({ behavior: "instant" });
  }

  const chooser = (role, title) => `<div data-role="${role}">
    <label class="family"><span>${title}</span><select id="playground-${role}" autocomplete="off">
      ${each(Object.keys(tables[role]), (name) => `<option value="${name}">${NAMES[name] ?? name}</option>`)}
    </select></label><div class="sliders"></div></div>`;

  root.innerHTML = `
    <div class="top">
      <div class="systems" role="radiogroup" aria-label="System">
        ${each(Object.entries(SYSTEMS), ([name, { word, wires, boxes }]) => `<label>
          <input type="radio" name="playground-system" value="${name}" autocomplete="off">
          <svg viewBox="0 -1 46 24" aria-hidden="true"><path d="${wires}"/>
            ${each(boxes, ([x, y]) => `<rect x="${x}" y="${y}" width="8" height="6" rx="1"/>`)}</svg>
          ${word}</label>`)}
      </div>
      <div class="key"><span class="system"></span><span class="part">One component</span></div>
    </div>
    <div class="plots">
      ${each(Object.entries(PANELS), ([name, title]) => `<div data-panel="${name}"><span>${title}</span>
        <svg role="img" aria-label="${title} against time, of the system and of one component"></svg></div>`)}
    </div>
    <div class="time">time</div>
    <div class="controls">${chooser("lifetime", "Lifetime")}${chooser("count", "Count")}</div>
    <code></code>`;
  for (const role of ["lifetime", "count"]) find(`#playground-${role}`).onchange = () => showSliders(role);
  root.oninput = root.onchange = draw;
  show(JSON.parse(root.dataset.law));
  followAddress();
  addEventListener("hashchange", followAddress);
  new ResizeObserver(draw).observe(find(".plots"));
})();
