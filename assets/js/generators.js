// All that Dash needs of the polyfill which components/application.py leaves out: a component that
// loads late, such as an upload box, announces itself from a compiled `async` function.
window.regeneratorRuntime ??= {
  mark: (generator) => generator,
  wrap(resume) {
    let done = false;
    const context = { next: 0, stop: () => void (done = true) };
    return { next: (sent) => ({ value: resume(Object.assign(context, { sent })), done }) };
  },
};
