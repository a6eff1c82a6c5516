for (const figure of document.querySelectorAll("figure.curve:has(.cells)")) {
  const layer = figure.querySelector(".cells");
  const cells = [...layer.children];
  let chosen = -1;

  const choose = (position) => {
    const cell = cells[position];
    if (!cell) return;
    chosen = position;
    const neighbors = cell.dataset.neighbors.split(", ").filter(Boolean).map(Number);
    cells.forEach((other, i) => {
      other.classList.toggle("chosen", i === position);
      other.classList.toggle("neighbor", neighbors.includes(i));
    });
    const across = neighbors.map((n, facet) => `f${facet}\u00a0${n < 0 ? "none" : n}`).join(", ");
    figure.querySelector("output").textContent =
      `position ${position}, state ${cell.dataset.state}; neighbours: ${across || "not defined, since P1 or P2 does not pass"}`;
  };

  for (const type of ["pointerover", "mouseover", "click"]) {
    layer.addEventListener(type, (event) => choose(cells.indexOf(event.target)));
  }
  layer.addEventListener("keydown", (event) => {
    const step = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
    if (step) {
      event.preventDefault();
      choose(chosen + step);
    }
  });
}
