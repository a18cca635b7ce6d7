// In a narrow chart, Plotly lets the legend run into the title, and cuts off the title and the footer.
(() => {
  const NARROW_PX = 520;
  const wideSettings = new WeakMap();
  const watched = new WeakSet();
  const topMarginPx = ({ margin, template }) => margin?.t ?? template?.layout?.margin?.t ?? 0;

  async function clearTitle(plot) {
    const [title, legend] = [".gtitle", ".legend"].map((part) => plot.querySelector(part)?.getBoundingClientRect());
    const overlapPx = Math.ceil(title?.bottom - legend?.top);
    if (!(overlapPx > 0)) return;
    const whole = plot.getBoundingClientRect();
    const marginPx = Math.max(topMarginPx(plot.layout), legend.bottom - whole.top) + overlapPx;
    if (marginPx > 0.6 * whole.height) return;
    await Plotly.relayout(plot, { "margin.t": marginPx });
    await clearTitle(plot);
  }

  // One that is too long is hidden, and set as HTML, which wraps. The figure stays as it is, for downloads.
  function wrapLongLines(plot) {
    const card = plot.closest(".chart");
    if (!card) return;
    const footer = (plot.layout.annotations ?? []).findIndex(({ name }) => name === "footer");
    const toolsPx = card.querySelector(".tools").offsetWidth;
    card.style.setProperty("--tools", `${toolsPx}px`);
    const lines = [
      [".chart-title", ".gtitle", plot.clientWidth - toolsPx - 22],
      [".chart-footer", `.infolayer > .annotation[data-index="${footer}"] text`, plot.clientWidth - 16],
    ];
    for (const [place, selector, roomPx] of lines) {
      const text = plot.querySelector(selector);
      const isCut = text?.getBoundingClientRect().width > roomPx;
      const rows = isCut ? [...text.querySelectorAll(".line")].map((row) => row.textContent) : [];
      const words = isCut ? rows.join(place === ".chart-footer" ? " · " : " ") || text.textContent : "";
      if (text) text.style.visibility = isCut ? "hidden" : "";
      if (card.querySelector(place).textContent !== words) card.querySelector(place).textContent = words;
    }
  }

  // See `on_phones` in windh2/figures/style.py.
  function suitWidth(plot) {
    const narrow = plot.data[0]?.meta?.narrow;
    if (!narrow) return;
    const setting = (path) => path.split(/[.[\]]+/).reduce((part, name) => part?.[name], plot.layout) ?? null;
    const isSet = (changes) => Object.entries(changes).every(([path, value]) => `${setting(path)}` === `${value}`);
    if (plot.clientWidth < NARROW_PX && !isSet(narrow)) {
      wideSettings.set(plot, Object.fromEntries(Object.keys(narrow).map((path) => [path, setting(path)])));
      Plotly.relayout(plot, structuredClone(narrow));
    } else if (plot.clientWidth >= NARROW_PX && isSet(narrow) && wideSettings.has(plot)) {
      Plotly.relayout(plot, wideSettings.get(plot));
    }
  }

  // Of two points' labels that overlap, the later is hidden. Pointing at it still names the point.
  function thinLabels(plot) {
    const kept = [];
    for (const label of plot.querySelectorAll(".textpoint text")) {
      const box = label.getBoundingClientRect();
      const overlaps = kept.some((other) => box.left < other.right && other.left < box.right && box.top + 2 < other.bottom && other.top + 2 < box.bottom);
      label.style.visibility = overlaps ? "hidden" : "";
      if (!overlaps) kept.push(box);
    }
  }

  function clearText(plot) {
    if (plot.data[0]?.meta?.thin_labels) thinLabels(plot);
    suitWidth(plot);
    wrapLongLines(plot);
    clearTitle(plot);
  }

  (window.dash_clientside ??= {}).charts = {
    topMarginPx,
    clearTitle,

    // Now, and after each new figure or size.
    keepTextClear(plot) {
      if (watched.has(plot)) return;
      watched.add(plot);
      plot.on("plotly_afterplot", () => clearText(plot));
      clearText(plot);
    },
  };
})();
