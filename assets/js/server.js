// Calls a callback of components/shell/exchange.py, and gives its answer, or null if none comes.
(() => {
  const dash = (window.dash_clientside ??= {});
  const LONGEST_WAIT_MS = 120_000;
  const open = new Map(); // by channel, its one request: {ticket, end}
  let requests = 0;

  dash.server = {
    ask(channel, request) {
      dash.server.abandon(channel);
      return new Promise((resolve) => {
        const ticket = `<ticket ${++requests}>`;
        const timer = setTimeout(() => end(null), LONGEST_WAIT_MS);
        function end(answer) {
          clearTimeout(timer);
          open.delete(channel);
          resolve(answer);
        }
        open.set(channel, { ticket, end });
        dash.set_props(`${channel}-request`, { data: { ...request, ticket } });
      });
    },

    abandon(channel) {
      open.get(channel)?.end(null);
    },

    onAnswer(answer) {
      for (const { ticket, end } of open.values()) if (ticket === answer?.ticket) end(answer);
    },

    // Dash tells nobody of a request that failed, so session.js does, with the request's body.
    onFailure(body) {
      for (const { ticket, end } of open.values()) if (String(body).includes(ticket)) end(null);
    },
  };
})();
