// The tab's scenario. Sliders change it here, with no round trip; see components/shell/state.py.
(() => {
  const dash = (window.dash_clientside = window.dash_clientside || {});
  const rounded = (number) => Number(number.toFixed(10));
  const short = (number) => number.toLocaleString("en", { maximumFractionDigits: 2 });
  const element = (id) => document.getElementById(id);
  const linkInAddress = () => dash.links.inAddress();
  const STORAGE_KEY = "windh2-scenario";
  let state = null;
  let savedValues = null; // of the saved scenario that the state came from
  let previous = null; // the work that the last opened scenario or preset replaced
  let ownLinks = []; // the last that this tab had in its address
  let sliders = [];
  const shown = {}; // by control, what was last set, here or by the user

  const sameValues = (one, other) => Object.keys(one).every((key) => `${one[key]}` === `${other[key]}`);

  function work() {
    const { preset, name, values, saved } = state;
    return { preset, name, values, saved, savedValues };
  }

  // The address lags behind a slider, and a pasted link replaces it, so the tab keeps a copy.
  function keep() {
    ownLinks = [...new Set([linkInAddress(), ...ownLinks])].slice(0, 2); // a reload may overtake the last
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ work: work(), ownLinks }));
    } catch {
      // Storage is turned off; the address still holds the scenario.
    }
  }

  function kept() {
    try {
      return JSON.parse(sessionStorage.getItem(STORAGE_KEY)) ?? {};
    } catch {
      return {};
    }
  }

  function apply(patch) {
    const { preset, name, saved } = { ...state, ...patch };
    const values = { ...state?.values, ...patch.values };
    if ("savedValues" in patch) savedValues = patch.savedValues;
    const unsaved = !savedValues || !sameValues(values, savedValues);
    state = { preset, name, values, saved, unsaved };
    dash.drawing.onScenario(state);
    dash.assumptions.onScenario();
    keep();
    dash.set_props("scenario", { data: state });
  }

  // A change by the user, which can be undone.
  function edit(patch, gesture) {
    const before = state && work();
    apply(patch);
    if (before) dash.undo.record(before, work(), "preset" in patch, gesture);
  }

  function clearWindShare() {
    setOnce("wind-share", { value: "" });
  }

  function showName() {
    const { name, saved, unsaved } = state;
    element("scenario-name").textContent = element("scenario-name").title = name || "Unnamed scenario";
    element("scenario-state").textContent = unsaved ? (saved ? "Unsaved changes" : "Not saved") : "Saved";
    element("scenario-state").className = unsaved && name ? "unsaved" : "";
  }

  // Setting a property wakes its callbacks, so leave alone what is already right.
  function setOnce(id, props) {
    const text = JSON.stringify(props);
    if (shown[id] !== text) dash.set_props(id, props);
    shown[id] = text;
  }

  function describe(values) {
    const farmMw = values["wind.capacity_mw"];
    const price = values["hydrogen.price_eur_kg"];
    const firstYear = values["hydrogen.price_curve"]?.[0]?.[0];
    const size = values["electrolyser.capacity_ratio"];
    const curtailed = 100 * values["wind.curtailment"];
    const rate = 100 * values["discount.rate"];
    const batteryMwh = values["battery.energy_mwh"];
    const method = values["discount.method"];
    const rateMeaning = { futures: "Spread over the futures curve", flat: "Flat rate", sloped: "Short rate" }[method];
    const scope = values["discount.applies_to"] === "all_cash" ? "all cash" : "the power price";
    return {
      "h2-price": {
        range: { min: 0, max: 10 * Math.max(Math.ceil(price / 10), 1) },
        text: `${price.toFixed(2)} EUR/kg`,
        hint: firstYear ? `In ${firstYear}; the whole curve moves with it` : "Expected price at the gate, in real money",
      },
      capacity: {
        range: { min: 0, max: 1 },
        text: size.toFixed(Math.abs(size * 100 - Math.round(size * 100)) > 1e-6 ? 3 : 2),
        hint: `${short(size * farmMw)} MW of electrolyser: ${short(100 * size)}% of the wind farm's ${short(farmMw)} MW`,
      },
      curtailment: {
        range: { min: 0, max: curtailed > 25 ? 50 : 25 },
        text: `${short(curtailed)}%`,
        hint: [
          values["wind.curtailment_basis"] === "on_top" ? "On top of the output" : "Part of the output",
          values["wind.curtailment_pattern"] === "every_hour" ? "in every hour" : "in spells",
          values["wind.curtailment_paid"] ? "compensated" : "unpaid",
        ].join(", "),
      },
      discount: {
        range: { min: rate < 0 ? -5 : 0, max: rate > 15 ? 30 : 15 },
        text: `${method === "futures" && rate >= 0 ? "+" : ""}${short(rate)}%`,
        hint: `${rateMeaning}, ${values["project.money"]}, on ${scope}`,
      },
      battery: {
        range: { min: 0, max: Math.max(2 * farmMw, batteryMwh), step: Number((farmMw / 20).toPrecision(1)) },
        text: batteryMwh > 0 ? `${short(batteryMwh)} MWh` : "None",
        hint:
          batteryMwh > 0
            ? `${short(batteryMwh / values["battery.duration_hours"])} MW for ${short(values["battery.duration_hours"])} hours`
            : "Move right to add a battery",
      },
    };
  }

  dash.scenario = {
    name: () => state?.name ?? "",

    state: () => state,

    work,

    keep,

    home: () => element("home-link").href,

    onOpen() {
      const [link, last] = [linkInAddress(), kept()];
      const reloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
      const keptIsNewer = reloaded && Boolean(last.ownLinks?.includes(link));
      dash.set_props("opened-query", { data: { link, kept: last.work ?? null, keptIsNewer } });
    },

    onPatch(patch) {
      if (patch.preset) {
        clearWindShare();
        if (state) previous = work();
      }
      edit(patch);
    },

    restore(step) {
      clearWindShare();
      if (step.values["wind.curtailment_pattern"] !== "every_hour") dash.set_props("old-curtailment", { hide: true });
      apply(step);
    },

    // Showing the scenario calls this too; only what differs from that is the user's.
    onControls() {
      for (const { id, value } of dash.callback_context.inputs_list) {
        const props = JSON.stringify({ value });
        if (!state || props === shown[id]) continue;
        shown[id] = props;
        if (value?.trim()) dash.set_props("control-entry", { data: { id, text: value, stamp: performance.now() } });
      }
    },

    onPrevious() {
      if (previous) dash.scenario.onPatch(previous);
    },

    onSliders(...positions) {
      const values = {};
      sliders.forEach(({ id, key, scale }, index) => {
        const position = JSON.stringify({ value: positions[index] });
        if (typeof positions[index] !== "number" || position === shown[`${id}-slider`]) return;
        shown[`${id}-slider`] = position;
        values[key] = rounded(positions[index] / scale);
      });
      if ("wind.curtailment" in values) clearWindShare();
      if (Object.keys(values).length > 0) edit({ values }, dash.gesture.number);
    },

    onSurfaceClick({ points: [{ x, y }] }) {
      edit({ values: { "hydrogen.price_eur_kg": x, "electrolyser.capacity_ratio": y } });
    },

    show(_, table) {
      sliders = table;
      const { values, preset } = state;
      const descriptions = describe(values);
      for (const { id, key, scale } of sliders) {
        const { range, text, hint } = descriptions[id];
        if (shown[`${id}-range`] !== JSON.stringify(range)) dash.set_props(`${id}-slider`, range);
        shown[`${id}-range`] = JSON.stringify(range);
        setOnce(`${id}-slider`, { value: rounded(values[key] * scale) });
        element(`${id}-value`).textContent = text;
        element(`${id}-hint`).textContent = hint;
      }
      showName();
      setOnce("previous-scenario", { disabled: !previous });
      setOnce("preset-menu", { children: `Preset: ${preset}` });
      setOnce("discount-method", { value: values["discount.method"] });
      setOnce("long-rate", { value: `${rounded(100 * values["discount.long_rate"])}` });
      setOnce("long-rate-row", { hidden: values["discount.method"] !== "sloped" });
      const ofTheCurve = Object.entries(values).filter(([key]) => /^(discount|market|project)\./.test(key));
      setOnce("curve-scenario", { data: { values: Object.fromEntries(ofTheCurve) } });
    },
  };
})();
