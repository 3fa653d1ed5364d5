"use strict";
// Each figure looks only inside itself, so a page may hold many. Users' text is never parsed.

const ARROW_SPACING = 34;
const ZOOM_STEP = 1.5;
const KINDS = ["node", "edge", "region", "fault"];

function add(parent, name, attributes) {
  const element = document.createElementNS(parent.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return parent.appendChild(element);
}

// Draw over an edge, with arrowheads that show which way the flow runs.
function trace(layer, path, forward) {
  add(layer, "path", { class: "trace", d: path.getAttribute("d") });
  const length = path.getTotalLength();
  const count = Math.max(Math.round(length / ARROW_SPACING), 2);
  for (let index = 1; index < count; index++) {
    const at = path.getPointAtLength((length * index) / count);
    const next = path.getPointAtLength((length * index) / count + (forward ? 1 : -1));
    const degrees = (Math.atan2(next.y - at.y, next.x - at.x) * 180) / Math.PI;
    const transform = `translate(${at.x} ${at.y}) rotate(${degrees})`;
    add(layer, "path", { class: "arrow", d: "M-2 -4L2 0L-2 4", transform });
  }
}

function writeAmount(layer, path, amount, forward) {
  const at = path.getPointAtLength(path.getTotalLength() * (forward ? 0.42 : 0.58));
  const plate = add(layer, "g", { class: "amount", transform: `translate(${at.x} ${at.y})` });
  const width = 7 * amount.length + 14;
  add(plate, "rect", { x: -width / 2, y: -10, width, height: 20, rx: 10 });
  add(plate, "text", { y: 4 }).textContent = amount;
}

function setUpPicking(figure) {
  const svg = figure.querySelector(".view svg");
  const [traces, amounts] = ["lit", "amounts"].map((n) => svg.querySelector(`[data-layer=${n}]`));
  const status = figure.querySelector("[role=status]");
  const hint = status.textContent;
  const buttons = [...figure.querySelectorAll("[data-pick]")];
  const picks = new Map(buttons.map((button) => [button, JSON.parse(button.dataset.pick)]));
  const parts = (kind, number) => svg.querySelectorAll(`[data-${kind}="${number}"]`);
  let picked = null;

  function clear() {
    picked = null;
    svg.classList.remove("picking");
    for (const part of figure.querySelectorAll(".lit, .related")) part.classList.remove("lit", "related");
    for (const button of figure.querySelectorAll("[aria-pressed=true]")) button.ariaPressed = "false";
    traces.replaceChildren();
    amounts.replaceChildren();
    status.textContent = hint;
  }

  function light(pick) {
    for (const kind of KINDS) {
      for (const number of pick[`${kind}s`] ?? []) {
        for (const part of parts(kind, number)) part.classList.add("lit");
      }
    }
    for (const [edge, forward, amount] of pick.steps ?? []) {
      const path = parts("edge", edge)[0].querySelector("path");
      trace(traces, path, forward);
      if (amount) writeAmount(amounts, path, amount, forward);
      else for (const part of parts("edge", edge)) part.classList.add("lit");
    }
    svg.classList.toggle("picking", svg.querySelector(".lit") !== null);
  }

  function pickEntry(button) {
    clear();
    picked = button;
    button.ariaPressed = "true";
    status.textContent = [...button.querySelectorAll("span, b")].map((e) => e.textContent).join(": ");
    light(picks.get(button));
  }

  // A node or an edge lights up with all the routes through it.
  function pickPart(kind, number) {
    clear();
    picked = parts(kind, number)[0];
    light({ [`${kind}s`]: [number] });
    const related = [...figure.querySelectorAll("[data-routes] [data-pick]")].filter((button) => {
      const { nodes, steps } = picks.get(button);
      return (kind === "node" ? nodes : steps.map(([edge]) => edge)).includes(number);
    });
    for (const button of related) {
      const { nodes, steps } = picks.get(button);
      button.classList.add("related");
      light({ nodes, edges: steps.map(([edge]) => edge) });
    }
    const used = related.length ? `. Used by ${related.length}, marked ● in the list.` : "";
    status.textContent = picked.querySelector("title").textContent + used;
  }

  function clickInPicture(target) {
    const { node, edge, region, fault } = target.closest("[data-layer] > g")?.dataset ?? {};
    const [kind, number] = node ? ["node", node] : ["edge", edge];
    const [list, entry] = fault ? ["faults", fault] : ["regions", region];
    const button = buttons.find((candidate) => picks.get(candidate)[list].includes(Number(entry)));
    if (number && picked !== parts(kind, number)[0]) pickPart(kind, Number(number));
    else if (button && !picked) pickEntry(button);
    else clear();
  }

  // A list is one stop for the Tab key, and the arrow keys move within it.
  function focusEntry(button) {
    for (const other of button.closest("ul").querySelectorAll("button")) other.tabIndex = -1;
    button.tabIndex = 0;
    button.focus();
  }

  for (const button of buttons) {
    button.tabIndex = button.parentElement.previousElementSibling ? -1 : 0;
    button.addEventListener("click", () => {
      focusEntry(button);
      if (picked === button) clear();
      else pickEntry(button);
    });
    button.addEventListener("keydown", (event) => {
      const item = button.parentElement;
      const next = {
        ArrowDown: item.nextElementSibling,
        ArrowUp: item.previousElementSibling,
        Home: item.parentElement.firstElementChild,
        End: item.parentElement.lastElementChild,
      }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      focusEntry((next ?? item).firstElementChild);
      pickEntry((next ?? item).firstElementChild);
    });
  }
  figure.querySelector(".view").addEventListener("click", (event) => clickInPicture(event.target));
  document.addEventListener("keydown", (event) => event.key === "Escape" && clear());
}

function setUpZoom(figure) {
  const view = figure.querySelector(".view");
  const svg = view.querySelector("svg");
  const natural = svg.viewBox.baseVal;
  let steps = 0;

  function zoom(way) {
    const across = (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth;
    const down = (view.scrollTop + view.clientHeight / 2) / view.scrollHeight;
    view.classList.remove("zoomed");
    svg.style.width = "";
    const fitted = svg.getScreenCTM().a;
    if (way !== "in") steps = way === "out" ? Math.max(steps - 1, 0) : 0;
    else if (fitted * ZOOM_STEP ** steps < 3) steps += 1;
    if (steps === 0) return;
    view.classList.add("zoomed");
    svg.style.width = `${natural.width * fitted * ZOOM_STEP ** steps}px`;
    view.scrollTo(
      across * view.scrollWidth - view.clientWidth / 2,
      down * view.scrollHeight - view.clientHeight / 2,
    );
  }

  for (const button of figure.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => zoom(button.dataset.zoom));
  }
}

for (const figure of document.querySelectorAll(".figure")) {
  setUpPicking(figure);
  setUpZoom(figure);
}
