// Keeps the open page in step with the scenario and its own controls; see components/shell/drawing.py.
// One request is under way at a time, so a drag draws as often as the server and Plotly allow.
(() => {
  const dash = (window.dash_clientside ??= {});
  const LONGEST_PLOT_MS = 30_000; // as long as Dash waits for Plotly to load
  const nextFrame = () => new Promise((resolve) => (document.hidden ? setTimeout : requestAnimationFrame)(() => setTimeout(resolve)));
  const plotOf = (id) => document.getElementById(id)?.querySelector(".js-plotly-plot");
  const isPlotted = ([id, digest]) => plotOf(id)?.layout?.meta === digest;
  let state = null;
  let page = null; // {about, options, asking, shown}, where `shown` has the digest of each graph's figure
  let changes = 0; // of the scenario, the page or its controls
  let wanted = false;
  let busy = false;
  let redraws = 0;
  let shownSlips = "";

  const isOpen = (asked) => asked === page && document.querySelector(".page")?.dataset.name === page.about.name;

  function markPanels(stateOf) {
    for (const panel of document.querySelectorAll(".panel")) panel.dataset.state = stateOf(panel.dataset.of);
  }

  // A page with tabs is marked as the current one among those.
  function markEntry(id) {
    for (const entry of document.querySelectorAll("header nav > *")) {
      entry.classList.toggle("open", entry.id === id);
      entry.ariaCurrent = entry.id === id && !document.querySelector(".tabs") ? "page" : null;
    }
  }

  function showSlips(slips) {
    if (`${slips}` === shownSlips) return;
    shownSlips = `${slips}`;
    const warnings = slips.map(([key, message]) => {
      const button = Object.assign(document.createElement("button"), { textContent: "Change it" });
      const warning = Object.assign(document.createElement("p"), { className: "warning" });
      button.dataset.input = key; // for assumptions.js
      warning.append(`${message} `, button);
      return warning;
    });
    document.getElementById("slips").replaceChildren(...warnings);
  }

  async function drawOnce() {
    const asked = { page, changes, redraws };
    const isCurrent = () => asked.changes === changes;
    page.asking = new AbortController();
    const answer = await dash.server.ask(page.about.channel, { state, options: page.options, shown: page.shown }, page.asking);
    if (!isOpen(asked.page)) return;
    if (!answer?.needs) {
      if (isCurrent()) dash.jobs.onFault(answer?.error ?? "The server does not answer.");
      return;
    }
    const { waiting, previews, slips } = answer.needs;
    if (isCurrent()) dash.jobs.onNeeds(answer.needs, asked.redraws); // first, so that a job starts soon
    showSlips(slips);
    dash.server.show(answer);
    const deadline = performance.now() + LONGEST_PLOT_MS;
    while (!Object.entries(answer.digests).every(isPlotted)) {
      if (performance.now() > deadline) return dash.jobs.onFault("The chart library did not load. Reload the page.");
      await nextFrame();
      if (!isOpen(asked.page)) return;
    }
    page.shown = answer.digests;
    for (const id of Object.keys(page.shown)) dash.charts.keepTextClear(plotOf(id));
    // What follows a drag is a step behind. It is lit for a frame, which puts off its dimming.
    markPanels((id) => (waiting.includes(id) ? "stale" : !isCurrent() ? "behind" : previews.includes(id) ? "preview" : "final"));
    if (isCurrent()) dash.jobs.onDrawn();
    await nextFrame();
    if (!isCurrent()) markPanels(() => "stale");
  }

  async function draw() {
    wanted = true;
    if (busy || !state) return;
    busy = true;
    try {
      while (wanted && page && isOpen(page)) {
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
    markPanels(() => "stale");
    dash.jobs.onChange();
    draw();
  }

  dash.drawing = {
    onScenario(newState) {
      state = newState;
      changed();
    },

    onPage(about, ...values) {
      // Another object means that Dash has laid out a page anew, be it the same one.
      if (about !== page?.about) {
        page?.asking?.abort();
        page = { about, shown: {} };
        document.getElementById("shell").dataset.page = about.name; // for styles; :has() would slow every redraw
        document.getElementById("shell").toggleAttribute("data-study", about.is_study);
        markEntry(about.entry);
      }
      page.options = Object.fromEntries(about.controls.map((id, index) => [id, values[index] ?? null]));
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
