// Asks a route of components/shell/exchange.py.
(() => {
  const dash = (window.dash_clientside ??= {});
  const LONGEST_WAIT_MS = 120_000;
  const urlOf = (route) => new URL(route, dash.scenario.home());

  function storesIn(part) {
    if (Array.isArray(part)) return part.flatMap(storesIn);
    return part?.type === "Store" ? [part.props] : part?.props ? storesIn(part.props.children) : [];
  }

  dash.server = {
    urlOf,

    // The answer, or null if none comes or `asking` is aborted.
    async ask(channel, request, asking = new AbortController()) {
      const timer = setTimeout(() => asking.abort(), LONGEST_WAIT_MS);
      const options = { method: "POST", headers: { "Content-Type": "application/json" }, signal: asking.signal };
      try {
        const response = await fetch(urlOf(`_ask/${channel}`), { ...options, body: JSON.stringify(request) });
        return response.ok ? await response.json() : null;
      } catch {
        return null;
      } finally {
        clearTimeout(timer);
      }
    },

    // Gives components, by their id, what the answer holds for them.
    show({ children = {}, figures = {}, props = [] }) {
      for (const [id, own] of props) dash.set_props(id, own);
      for (const [id, figure] of Object.entries(figures)) dash.set_props(id, { figure });
      for (const [id, content] of Object.entries(children)) dash.set_props(id, { children: content });
      // Being laid out this way wakes none of a store's callbacks.
      for (const { id, data } of storesIn(Object.values(children))) dash.set_props(id, { data });
    },
  };
})();
