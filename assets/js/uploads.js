// An upload box drops a file that is too large without a word, so say it here.
(() => {
  function check({ target, dataTransfer }) {
    const limit = Number(target.closest?.("[data-most-bytes]")?.dataset.mostBytes);
    const large = [...((dataTransfer ?? target).files ?? [])].find((file) => file.size > limit);
    if (!large) return;
    const message = `${large.name} is over the limit of ${limit / 1e6} MB. Export fewer columns or years.`;
    dash_clientside.set_props("notice", { children: message, hide: false });
    window.scrollTo(0, 0);
  }
  document.addEventListener("drop", check, true);
  document.addEventListener("change", check, true);
})();
