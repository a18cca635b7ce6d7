// A chart's or table's numbers as CSV. Text stays text: a spreadsheet must not run it.
(() => {
  const exporting = (window.windh2Exports ??= {});
  const FORMATTED_NUMBER = /^[+-]?(\d{1,3}(,\d{3})+|\d+)(\.\d+)?%?$/;
  const NEGATIVE_NUMBER = /^-\d+(\.\d+)?%?$/;
  const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

  function cell(value) {
    if (typeof value !== "string") return String(value ?? "");
    const text = FORMULA.test(value) && !NEGATIVE_NUMBER.test(value) ? `'${value}` : value;
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }

  // The byte-order mark tells Excel that the text is UTF-8.
  const csv = (rows) => new Blob(["\ufeff", ...rows.map((row) => `${row.map(cell).join(",")}\r\n`)], { type: "text/csv" });

  // Plotly's markup as it reads on screen. What a user named arrives escaped, so it is no tag here.
  const plainText = (markup) => {
    if (typeof markup !== "string" || !/[<&]/.test(markup)) return markup;
    const flat = markup.replaceAll("<sub>", "_").replaceAll("<br>", " ");
    return new DOMParser().parseFromString(`<body>${flat}`, "text/html").body.textContent;
  };

  function fieldRows(field, title) {
    const cells = field.y.flatMap((y, row) => field.x.map((x, column) => [x, y, field.z[row][column]]));
    return [[title("x"), title("y"), field.name], ...cells];
  }

  // How far a point's error bar reaches to each side, in the unit of its axis.
  function errorCells(bar, index) {
    return [(bar?.arrayminus ?? bar?.array)?.[index], bar?.array?.[index]];
  }

  function traceRows(trace, title, errorAxes) {
    const axes = [title(trace.xaxis ?? "x"), title(trace.yaxis ?? "y")];
    const at = (values, index) => (Array.isArray(values) ? values[index] : values);
    return (trace.x ?? []).flatMap((x, index) => {
      const point = [x, trace.y[index]];
      if (point.includes(null)) return [];
      const errors = errorAxes.flatMap((axis) => errorCells(trace[`error_${axis}`], index));
      const about = [...axes, at(trace.text ?? trace.hovertext, index), ...errors];
      const base = at(trace.base, index);
      if (base === undefined || base === null) return [[trace.name, ...point, ...about]];
      // A floating bar holds its length; give its two ends.
      const along = trace.orientation === "h" ? 0 : 1;
      const ends = { from: base, to: Number((base + point[along]).toPrecision(12)) };
      return Object.entries(ends).map(([end, value]) => [`${trace.name}, ${end}`, ...point.with(along, value), ...about]);
    });
  }

  exporting.chartCsv = ({ data, layout }) => {
    const title = (axis) => (layout.scene ?? layout)[`${axis[0]}axis${axis.slice(1)}`]?.title?.text;
    const field = data.find((trace) => Array.isArray(trace.z?.[0]));
    const errorAxes = ["x", "y"].filter((axis) => data.some((trace) => trace[`error_${axis}`]?.array));
    const errorNames = errorAxes.flatMap((axis) => [`${axis} error minus`, `${axis} error plus`]);
    const header = ["Series", "x", "y", "x axis", "y axis", "Label", ...errorNames];
    const rows = field ? fieldRows(field, title) : [header, ...data.flatMap((trace) => traceRows(trace, title, errorAxes))];
    return csv(rows.map((row) => row.map(plainText)));
  };

  // Names stand in the header and the first column, so "1,234" is a number only elsewhere.
  function tableRow({ cells, rowIndex }) {
    return [...cells].map(({ textContent: text }, column) =>
      rowIndex && column && FORMATTED_NUMBER.test(text) ? text.replace(/[+,]/g, "") : text,
    );
  }

  exporting.tablesCsv = (tables) => csv(tables.flatMap((table) => [[], ...[...table.rows].map(tableRow)]).slice(1));
})();
