// In a narrow chart the legend takes more lines, and Plotly lets them run into the title.
(() => {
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

  (window.dash_clientside ??= {}).charts = {
    topMarginPx,
    clearTitle,

    // Now, and after each new figure or size.
    keepTitleClear(plot) {
      if (watched.has(plot)) return;
      watched.add(plot);
      plot.on("plotly_afterplot", () => clearTitle(plot));
      clearTitle(plot);
    },
  };
})();
