// Hands figures to Plotly, and keeps each plot the size of its box; see components/shell/plots.py.
(() => {
  const dash = (window.dash_clientside ??= {});
  const LONGEST_LOAD_MS = 30_000;
  // Plotly's "Share chart" button would send the chart to its cloud service.
  const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };
  const sizes = new Map(); // by plot, the size that it was last given
  const sizeOf = (plot) => `${plot.clientWidth} ${plot.clientHeight}`;

  const resizing = new ResizeObserver((entries) => {
    for (const { target: plot } of entries) {
      if (!plot.isConnected) forget(plot);
      else if (plot.clientWidth && sizes.get(plot) !== sizeOf(plot)) {
        sizes.set(plot, sizeOf(plot));
        Plotly.Plots.resize(plot).catch(() => {}); // it was hidden meanwhile
      }
    }
  });

  function forget(plot) {
    resizing.unobserve(plot);
    sizes.delete(plot);
    Plotly.purge(plot);
  }

  async function draw([id, { data, layout }]) {
    const box = document.getElementById(id);
    if (!box) return;
    const plot = box.firstElementChild ?? box.appendChild(document.createElement("div"));
    const isNew = !sizes.has(plot);
    if (isNew) sizes.set(plot, sizeOf(plot));
    // Given a config, Plotly has the browser lay the page out first.
    await Plotly.react(plot, data, { ...layout, autosize: true }, isNew ? CONFIG : undefined);
    if (!isNew || !plot.isConnected) return;
    resizing.observe(plot);
    dash.charts.keepTextClear(plot);
    if (box.classList.contains("moves-sliders")) plot.on("plotly_click", dash.scenario.onSurfaceClick);
  }

  dash.plots = {
    // Whether Plotly has loaded, as soon as it has.
    async ready() {
      const deadline = performance.now() + LONGEST_LOAD_MS;
      while (!window.Plotly && performance.now() < deadline) await new Promise((resolve) => setTimeout(resolve, 20));
      return Boolean(window.Plotly);
    },

    // Figures by the id of their box.
    show(figures) {
      for (const plot of sizes.keys()) if (!plot.isConnected) forget(plot);
      return Promise.all(Object.entries(figures).map(draw));
    },
  };
})();
