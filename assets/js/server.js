// Requests to the dashboard's own routes, under whatever prefix it is served.
(window.dash_clientside ??= {}).server = {
  // The answer, or null if there was none.
  async post(route, content, options = {}) {
    const prefix = JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
    try {
      const response = await fetch(prefix + route, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(content),
        ...options,
      });
      if (response.status === 401) return { error: "Your session has ended." };
      return response.ok ? await response.json() : null;
    } catch {
      return null;
    }
  },
};
