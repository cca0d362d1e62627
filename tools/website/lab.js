// JupyterLite forgets on a reload what was open, so keep that in the address. It also opens a
// lesson with the keyboard in the file list, so move it to the lesson, once.
let greeted = false;
setInterval(() => {
  const panel = window.jupyterapp?.shell.currentWidget;
  if (!panel?.context?.isReady) return;
  const search = `?${new URLSearchParams({ path: panel.context.path })}`;
  if (location.search !== search) history.replaceState(history.state, "", search);
  if (!greeted && panel.sessionContext?.session) {
    greeted = true;
    if (document.activeElement.closest(".jp-DirListing")) panel.activate();
  }
}, 500);
