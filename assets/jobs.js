// Starts a job for the results that the page lacks, and shows how far it is.
// After each drawing the page reports its needs; see components/panels.py and jobs/routes.py.
(() => {
  const dash = (window.dash_clientside = window.dash_clientside || {});
  const SETTLE_MS = 120; // a burst of slider moves starts one job, not one each
  const [FIRST_POLL_MS, LATER_POLL_MS] = [40, 150]; // quick until the first preview is there
  const MOST_FAILED_POLLS = 8;
  const tab = [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join("");
  const element = (id) => document.getElementById(id);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  let revision = 0;
  let needs = null;
  let job = null; // {number, keys, stored, error, endedAt}
  let jobsStarted = 0;
  let lastStartMs = -Infinity;
  let resultsStored = 0;

  const covers = () => job !== null && needs.tasks.every((task) => job.keys.has(task.key));
  const running = () => job !== null && job.endedAt === undefined;

  function redraw() {
    dash.set_props("results-stored", { data: ++resultsStored });
  }

  // The job's status, or null if the server did not answer.
  async function ask(number, tasks) {
    const prefix = JSON.parse(element("_dash-config").textContent).requests_pathname_prefix;
    try {
      const response = await fetch(`${prefix}_jobs`, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ tab, number, tasks }),
        keepalive: tasks?.length === 0,
      });
      if (response.status === 401) return { state: "failed", error: "Your session has ended." };
      return response.ok ? await response.json() : null;
    } catch {
      return null;
    }
  }

  async function start() {
    const { tasks } = needs;
    const own = (job = { number: ++jobsStarted, keys: new Set(tasks.map((task) => task.key)), stored: 0 });
    const inBurst = performance.now() - lastStartMs < 4 * SETTLE_MS;
    lastStartMs = performance.now();
    showProgress({ state: "starting" });
    if (inBurst) await pause(SETTLE_MS);
    let [sent, failedPolls, polls] = [false, 0, 0];
    while (job === own) {
      const status = await ask(own.number, sent ? undefined : tasks);
      if (job !== own) return;
      sent ||= status !== null;
      failedPolls = status ? 0 : failedPolls + 1;
      if (failedPolls >= MOST_FAILED_POLLS) return end("The server does not answer.");
      if (status?.state === "lost") return end("The server was restarted, or gave up waiting for this tab.");
      if (status?.state === "done" || status?.state === "failed") return end(status.error);
      if (status) showProgress(status);
      if (status?.stored > own.stored) {
        own.stored = status.stored;
        redraw();
      }
      await pause(failedPolls ? 500 : own.stored === 0 && ++polls < 25 ? FIRST_POLL_MS : LATER_POLL_MS);
    }
  }

  function end(error) {
    redraw();
    Object.assign(job, { error, endedAt: resultsStored });
    if (error) showFailure();
  }

  function cancel() {
    if (running()) ask(++jobsStarted, []);
    job = null;
  }

  function showStatus(kind, text, error = "") {
    document.body.dataset.status = kind;
    element("job-status").textContent = text;
    element("job-bar").hidden = kind !== "working";
    element("job-failure").hidden = kind !== "failed";
    element("job-error").textContent = error;
  }

  function showFailure() {
    showStatus("failed", "Failed", `The calculation failed. ${job.error ?? "Its results could not be stored."}`);
  }

  function showProgress({ state, label = "Starting", fraction = 0, ahead }) {
    element("job-bar").value = fraction;
    showStatus("working", state === "waiting" ? `Waiting · ${ahead} ahead` : `${label} · ${Math.round(100 * fraction)}%`);
  }

  function markPanels() {
    for (const panel of document.querySelectorAll(".panel")) {
      const { id } = panel.firstElementChild;
      panel.dataset.state = needs.waiting.includes(id) ? "stale" : needs.previews.includes(id) ? "preview" : "final";
    }
  }

  addEventListener("pagehide", cancel);
  addEventListener("pageshow", ({ persisted }) => persisted && redraw());

  dash.jobs = {
    onScenario(newRevision) {
      revision = newRevision;
      if (!running()) showStatus("updating", "Updating");
      for (const panel of document.querySelectorAll(".panel")) panel.dataset.state = "stale";
    },

    onNeeds([pageNeeds]) {
      if (pageNeeds?.revision !== revision) return;
      needs = pageNeeds;
      history.replaceState(history.state, "", `${location.pathname}?s=${needs.link}`);
      markPanels();
      if (needs.tasks.length === 0) {
        cancel();
        showStatus("final", needs.paths ? `Final · ${needs.paths.toLocaleString("en")} paths` : "Final");
      } else if (!covers()) start();
      else if (!running() && needs.stored >= job.endedAt) showFailure();
    },

    onRetry() {
      start();
    },
  };
})();
