// The export menus of components/shell/downloads.py. All is done in the browser, so the server needs
// no Chrome. The files themselves are made by downloads-csv.js and downloads-images.js.
(() => {
  const exporting = (window.windh2Exports ??= {});
  const LONGEST_NAME_BYTES = 180; // file systems allow 255, and the chart's id follows
  const NO_CLIPBOARD = "Download the PNG instead.";

  class Refusal extends Error {}

  // Windows forbids these and browsers blank them out. Like windh2/files/names.py, take their
  // full-width forms, which read the same.
  function scenarioName() {
    const lookAlike = (character) => String.fromCharCode(character.charCodeAt(0) + 0xfee0);
    const typed = window.dash_clientside?.scenario?.name?.() ?? "";
    const name = typed.replace(/["*/:<>?\\|]/g, lookAlike).replace(/\p{Cc}/gu, "").trim();
    const { read } = new TextEncoder().encodeInto(name, new Uint8Array(LONGEST_NAME_BYTES));
    return name.slice(0, read);
  }

  function fileName(source, format, size) {
    const preview = source.closest(".panel").dataset.state === "preview" && "preview";
    return `${["windh2", scenarioName(), source.id, size, preview].filter(Boolean).join("-")}.${format}`;
  }

  function checkCurrent(source) {
    if (!["final", "preview"].includes(source.closest(".panel").dataset.state)) {
      throw new Refusal("This does not match the inputs yet. Export it once it is calculated.");
    }
  }

  async function fileOf(source, format, size) {
    checkCurrent(source);
    const plot = source.querySelector(".js-plotly-plot");
    const tables = [...source.querySelectorAll("table")];
    if (!plot?.data?.length && !tables.length) throw new Refusal("There is nothing here to export.");
    if (format !== "csv") return exporting.image(plot, format, size ?? "slide");
    return plot ? exporting.chartCsv(plot) : exporting.tablesCsv(tables);
  }

  async function download(source, format, size) {
    const link = document.createElement("a");
    link.download = fileName(source, format, size); // first, as the scenario may change meanwhile
    link.href = URL.createObjectURL(await fileOf(source, format, size));
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10000);
  }

  async function copy(source, size) {
    if (!window.isSecureContext) throw new Refusal(`Browsers copy images only over https. ${NO_CLIPBOARD}`);
    if (!navigator.clipboard?.write || !window.ClipboardItem) {
      throw new Refusal(`This browser cannot copy images. ${NO_CLIPBOARD}`);
    }
    // Safari wants the write to begin within the click, so it is given a promise of the image.
    const image = fileOf(source, "png", size);
    const [drawn, written] = await Promise.allSettled([
      image,
      navigator.clipboard.write([new ClipboardItem({ "image/png": image })]),
    ]);
    if (drawn.status === "rejected") throw drawn.reason;
    if (written.status === "rejected") throw new Refusal(`The browser did not allow copying. ${NO_CLIPBOARD}`);
  }

  const say = (menu, words) => (menu.querySelector(".download-message").textContent = words);

  function close(menu) {
    if (menu.contains(document.activeElement)) menu.firstElementChild.focus();
    menu.open = false;
    say(menu, "");
  }

  async function answer(button) {
    const menu = button.closest(".downloads");
    const source = document.getElementById(button.name);
    const [format, size] = button.value.split("-");
    say(menu, "Preparing…");
    try {
      if (format === "copy") {
        await copy(source, size);
        say(menu, "Copied.");
      } else {
        await download(source, format, size);
        close(menu);
      }
    } catch (error) {
      menu.open = true;
      say(menu, error instanceof Refusal ? error.message : "The export failed. Reload the page and try again.");
      if (!(error instanceof Refusal)) console.error(error);
    }
  }

  function closeOthers({ target }) {
    for (const menu of document.querySelectorAll("details.downloads[open]")) {
      if (!menu.contains(target)) close(menu);
    }
  }

  document.addEventListener("focusin", closeOthers);
  document.addEventListener("click", (event) => {
    closeOthers(event);
    if (event.target.matches(".downloads summary")) say(event.target.parentElement, "");
    if (event.target.matches(".downloads button.download")) answer(event.target);
  });

  document.addEventListener("keydown", (event) => {
    const menu = event.target.closest?.("details.downloads");
    const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
    if (menu && event.key === "Escape") close(menu);
    if (!menu || !step) return;
    event.preventDefault();
    menu.open = true;
    const buttons = [...menu.querySelectorAll("button")];
    const from = buttons.indexOf(event.target);
    buttons.at(from < 0 ? Math.min(step, 0) : (from + step) % buttons.length).focus();
  });
})();
