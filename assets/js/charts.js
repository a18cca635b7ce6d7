// Draws figures into the elements made by widgets.graph. Through dcc.Graph, each figure would pass
// Dash's store and React first, and each chart would be drawn blank, then filled, then resized.
(() => {
  const dash = (window.dash_clientside ??= {});
  const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };
  const plotted = new WeakMap(); // each graph's figure as text, since a redraw costs some 20 ms
  const sizeOf = (graph) => (graph.clientWidth > 0 ? { width: graph.clientWidth, height: graph.clientHeight } : {});

  const sizes = new ResizeObserver((entries) => {
    for (const { target: graph } of entries) {
      const [place, size] = [graph.firstElementChild, sizeOf(graph)];
      if (!graph.isConnected) {
        sizes.unobserve(graph);
        Plotly.purge(place); // a browser has only a few WebGL contexts
      } else if (size.width && (size.width !== place.layout.width || size.height !== place.layout.height)) {
        plot(graph, size, JSON.parse(plotted.get(graph)));
      }
    }
  });

  // Whether Plotly has arrived. Once the window has loaded without it, it never will.
  const loaded = new Promise((resolve) => {
    for (const target of [document.getElementById("plotly-script"), window]) target.addEventListener("load", resolve);
    if (window.Plotly) resolve();
  }).then(() => Boolean(window.Plotly));

  // In a narrow card the legend takes more lines, and Plotly lets them run into the title.
  function clearTitle(place) {
    const [title, legend] = [".gtitle", ".legend"].map((part) => place.querySelector(part)?.getBoundingClientRect());
    const overlapPx = Math.ceil(title?.bottom - legend?.top);
    if (overlapPx > 0) Plotly.relayout(place, { "margin.t": place._fullLayout._size.t + overlapPx });
  }

  function plot(graph, size, { data, layout }) {
    const isNew = !graph.firstElementChild;
    const place = graph.firstElementChild ?? graph.appendChild(document.createElement("div"));
    Plotly.react(place, data, { ...layout, ...size }, CONFIG);
    clearTitle(place);
    if (isNew) {
      sizes.observe(graph);
      place.on("plotly_click", ({ points }) => "movesSliders" in graph.dataset && dash.scenario.onSurfaceClick(points[0]));
    }
  }

  dash.charts = {
    loaded,

    // Figures by the id of their graph. All are measured first, so that the page is laid out once.
    draw(figures) {
      const changed = Object.entries(figures).flatMap(([id, figure]) => {
        const [graph, text] = [document.getElementById(id), JSON.stringify(figure)];
        if (!graph || plotted.get(graph) === text) return [];
        plotted.set(graph, text);
        return [[graph, sizeOf(graph), figure]];
      });
      for (const parts of changed) plot(...parts);
    },

    async onDiscountCurve(figure) {
      if (await loaded) dash.charts.draw({ "discount-curve": figure });
    },
  };
})();
