// A chart as a PNG or SVG that knows its size on paper.
(() => {
  const exporting = (window.windh2Exports ??= {});
  const DPI = 300;
  const MM_PER_INCH = 25.4;
  // The chart is laid out in `width` by `height` pixels, which sets the size of its text: 13 points
  // on a whole slide of 13.33 inches, and 8 across the 160 mm of an A4 page's text.
  const SIZES = {
    slide: { width: 800, height: 450, scale: 5 },
    page: { width: 630, height: 420, scale: 3 },
  };
  const SIDE_PX = 14;
  const CONFIG = { staticPlot: true, plotGlPixelRatio: 4 };
  const PLOT_AREA = ".nsewdrag";
  const box = (plot, part) => plot.querySelector(part)?.getBoundingClientRect() ?? { width: 0, height: 0 };

  // Into lines of about equal length, broken at spaces outside tags.
  function wrapped(markup, lines) {
    const words = markup.split(/ (?![^<]*>)/);
    const rows = Array.from({ length: lines }, () => []);
    let start = 0;
    for (const word of words) {
      rows[Math.floor((lines * (start + word.length / 2)) / (markup.length + 1))].push(word);
      start += word.length + 1;
    }
    return rows.filter((row) => row.length).map((row) => row.join(" ")).join("<br>");
  }

  // Labels beside lying bars keep their width as the chart narrows, so the axis must give way.
  function widenForBarLabels(layout, trial) {
    const labels = [...trial.querySelectorAll(".bartext-outside")].map((label) => label.getBoundingClientRect());
    if (!labels.length || !trial.data.some(({ orientation }) => orientation === "h")) return;
    const [{ left: axisPx, width: lengthPx }, { range }] = [box(trial, PLOT_AREA), trial.layout.xaxis];
    const origin = trial.getBoundingClientRect().left;
    const spare = (overPx) => (overPx > 0 ? overPx + SIDE_PX : 0);
    const leftPx = spare(axisPx - Math.min(...labels.map(({ left }) => left)));
    const rightPx = spare(Math.max(...labels.map(({ right }) => right)) - (origin + layout.width - SIDE_PX));
    const perPx = (range[1] - range[0]) / (lengthPx - leftPx - rightPx);
    layout.xaxis = { ...layout.xaxis, autorange: false, range: [range[0] - leftPx * perPx, range[1] + rightPx * perPx] };
  }

  // Plots that stand side by side have a heading each. Gives the height that wrapping them adds.
  function wrapHeadings(layout, trial) {
    if (!layout.xaxis2) return 0;
    const widthPx = box(trial, PLOT_AREA).width + SIDE_PX;
    const addedPx = (layout.annotations ?? []).map((note, index) => {
      const { width, height } = box(trial, `.annotation[data-index="${index}"]`);
      if (note.y !== 1 || note.yref !== "paper" || width <= widthPx) return 0;
      const lines = Math.ceil(width / widthPx);
      note.text = note.text.split("<br>").map((row) => wrapped(row, lines)).join("<br>");
      return (lines - 1) * height;
    });
    return Math.max(0, ...addedPx);
  }

  // A chart that was made for a wide card is tried at the new width first, to see what must wrap.
  async function fit({ data, layout }, mayGrow) {
    const { clearTitle, topMarginPx } = dash_clientside.charts;
    const trial = document.body.appendChild(document.createElement("div"));
    trial.style.cssText = "position: fixed; top: 0; left: -10000px";
    const drawTrial = () => Plotly.react(trial, structuredClone({ data, layout, config: { plotGlPixelRatio: 1 } }));
    try {
      await drawTrial();
      const [textPx, topPx, title] = [layout.width - 2 * SIDE_PX, topMarginPx(layout), box(trial, ".gtitle")];
      const lines = Math.max(Math.ceil((1.05 * title.width) / textPx), 1);
      if (lines > 1) {
        layout.title.text = wrapped(layout.title.text, lines);
        layout.title.pad = { t: 2 * SIDE_PX }; // Plotly hangs several lines from their first baseline
      }
      layout.margin = { ...layout.margin, t: topPx + 1.4 * (lines - 1) * title.height + wrapHeadings(layout, trial) };
      await drawTrial();
      await clearTitle(trial);
      layout.margin.t = topMarginPx(trial.layout);
      if (mayGrow) layout.height += Math.round(layout.margin.t - topPx);
      widenForBarLabels(layout, trial);
      const footer = (layout.annotations ?? []).findIndex(({ name }) => name === "footer");
      const footerPx = box(trial, `.annotation[data-index="${footer}"]`).width;
      if (footerPx > textPx) layout.annotations[footer].font.size *= textPx / footerPx;
    } finally {
      Plotly.purge(trial);
      trial.remove();
    }
  }

  function crc32(bytes) {
    let crc = ~0;
    for (const byte of bytes) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc >>> 0;
  }

  // Without a pHYs chunk, Word takes 96 dpi and shows the picture three times too large.
  function withResolution(png) {
    const chunk = new Uint8Array(21);
    const fields = new DataView(chunk.buffer);
    const pixelsPerMetre = Math.round((1000 * DPI) / MM_PER_INCH);
    fields.setUint32(0, 9);
    chunk.set(new TextEncoder().encode("pHYs"), 4);
    fields.setUint32(8, pixelsPerMetre);
    fields.setUint32(12, pixelsPerMetre);
    fields.setUint8(16, 1); // the unit is the metre
    fields.setUint32(17, crc32(chunk.subarray(4, 17)));

    const parts = [png.subarray(0, 8)];
    const lengths = new DataView(png.buffer);
    for (let start = 8, end; start < png.length; start = end) {
      end = start + 12 + lengths.getUint32(start);
      const type = String.fromCharCode(...png.subarray(start + 4, start + 8));
      if (type !== "pHYs") parts.push(png.subarray(start, end));
      if (type === "IHDR") parts.push(chunk);
    }
    return new Blob(parts, { type: "image/png" });
  }

  function withPaperSize(svg, { width, height }, scale) {
    const millimetres = (pixels) => `${((pixels * scale * MM_PER_INCH) / DPI).toFixed(1)}mm`;
    const sized = svg.replace(/ width="[^"]*" height="[^"]*"/, ` width="${millimetres(width)}" height="${millimetres(height)}"`);
    return new Blob([sized], { type: "image/svg+xml" });
  }

  exporting.image = async (plot, format, size) => {
    const { width, scale } = SIZES[size];
    // A page can take a tall chart. A slide cannot, and a 3-D scene would grow out at the sides.
    const mayGrow = size === "page" && !plot.data.some(({ type }) => type === "surface");
    const height = Math.max(SIZES[size].height, mayGrow ? plot.offsetHeight : 0);
    const { data, layout } = JSON.parse(JSON.stringify({ data: plot.data, layout: plot.layout }));
    const figure = { data, layout: { ...layout, width, height, autosize: false }, config: CONFIG };
    await fit(figure, mayGrow);
    const options = { format, width, height: figure.layout.height, scale: format === "png" ? scale : 1, imageDataOnly: true };
    const image = await Plotly.toImage(figure, options);
    if (format === "svg") return withPaperSize(image, options, scale);
    return withResolution(Uint8Array.from(atob(image), (character) => character.charCodeAt(0)));
  };
})();
