// Keeps the open page in step with the scenario and its own controls; see components/drawing.py.
// One request is under way at a time, so a drag draws as often as the server and Plotly allow.
(() => {
  const dash = (window.dash_clientside = window.dash_clientside || {});
  const panels = () => document.querySelectorAll(".panel");
  const nextFrame = () => new Promise((resolve) => (document.hidden ? resolve() : requestAnimationFrame(() => setTimeout(resolve))));
  let state = null;
  let page = null; // {name, options}
  let changes = 0; // of the scenario, the page or its controls
  let wanted = false;
  let busy = false;
  let redraws = 0;

  function markStale() {
    for (const panel of panels()) panel.dataset.state = "stale";
  }

  function show({ blocks, charts, needs }) {
    // At once, so that the figures and the charts change in the same frame.
    ReactDOM.flushSync(() => Object.entries(blocks).forEach(([id, children]) => dash.set_props(id, { children })));
    dash.charts.draw(charts);
    for (const panel of panels()) {
      const id = panel.dataset.of;
      panel.dataset.state = needs.waiting.includes(id) ? "stale" : needs.previews.includes(id) ? "preview" : "final";
    }
  }

  async function drawOnce() {
    const asked = { name: page.name, changes, redraws };
    const answer = await dash.server.post("_draw", { page: page.name, options: page.options, state });
    if (!(await dash.charts.loaded)) return dash.jobs.onFault("The chart library did not load. Reload the page.");
    const isCurrent = asked.changes === changes;
    if (document.querySelector(".page")?.dataset.name !== asked.name) return;
    if (!answer?.needs) {
      if (isCurrent) dash.jobs.onFault(answer?.error ?? "The server does not answer.");
      return;
    }
    if (isCurrent) dash.jobs.onNeeds(answer.needs, asked.redraws); // a job runs while Plotly draws
    show(answer);
    await nextFrame();
    if (asked.changes !== changes) markStale();
  }

  async function draw() {
    wanted = true;
    if (busy || !state || !page) return;
    busy = true;
    try {
      while (wanted) {
        wanted = false;
        await drawOnce();
      }
    } catch (error) {
      console.error(error);
      dash.jobs.onFault("Reload it to try again.");
    } finally {
      busy = false;
    }
  }

  function changed() {
    changes++;
    draw();
    markStale();
    dash.jobs.onChange();
  }

  dash.drawing = {
    onScenario(newState) {
      state = newState;
      changed();
    },

    onPage({ name, controls }, ...values) {
      document.getElementById("shell").dataset.page = name; // for styles; :has() would slow every redraw
      page = { name, options: Object.fromEntries(controls.map((id, index) => [id, values[index] ?? null])) };
      changed();
      return dash.no_update;
    },

    // For new results. It gives a number that a drawing begun from now on will at least report.
    again() {
      redraws++;
      draw();
      return redraws;
    },
  };
})();
