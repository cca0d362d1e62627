// A button to stop each film, and a place in the Tab order for whatever scrolls sideways.
addEventListener("DOMContentLoaded", () => {
  for (const film of document.querySelectorAll("img.film")) {
    const moving = film.src, button = document.createElement("button");
    button.textContent = "Stop the film";
    button.onclick = async () => {
      const playing = film.src === moving;
      if (playing) {
        const canvas = document.createElement("canvas");
        [canvas.width, canvas.height] = [film.naturalWidth, film.naturalHeight];
        canvas.getContext("2d").drawImage(film, 0, 0);
        film.src = canvas.toDataURL();
      } else film.src = moving;
      button.textContent = playing ? "Play the film" : "Stop the film";
    };
    // A page read from the disk may not copy its own pictures.
    if (location.protocol !== "file:") film.after(button);
  }
  const watcher = new ResizeObserver((changes) => {
    for (const { target } of changes)
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
      else target.removeAttribute("tabindex");
  });
  for (const box of document.querySelectorAll("pre, .table-wrapper, .output, .highlight")) watcher.observe(box);
});
