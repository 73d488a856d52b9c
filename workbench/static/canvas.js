// What a pointer does on the canvas: drawing a stream, dropping a unit, panning and zooming.
"use strict";

let drag = null, selected = null, dragged = null;

function zoom(factor) {
  const plan = document.getElementById("plan"), style = document.documentElement.style;
  if (!plan) return;
  const now = plan.getBoundingClientRect().width / plan.viewBox.baseVal.width;
  if (factor) style.setProperty("--zoom", Math.min(2.5, Math.max(0.2, now * factor)));
  else style.removeProperty("--zoom");
  document.documentElement.dataset.zoomed = factor ? "by-hand" : "whole";
}

document.addEventListener("click", ({ target }) => {
  const how = target.closest("[data-zoom]")?.dataset.zoom;
  if (how) zoom({ in: 1.25, out: 0.8 }[how]);
});

document.addEventListener("wheel", (event) => {
  if (!event.ctrlKey || !event.target.closest("#canvas")) return;
  event.preventDefault();
  zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
}, { passive: false });

function onPlan({ clientX, clientY }) {
  const toPlan = document.getElementById("plan").getScreenCTM().inverse();
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toPlan);
  return `${x},${y}`;
}

document.addEventListener("pointerdown", (event) => {
  const start = event.target.closest("[data-outlet]")?.dataset.outlet;
  if (start) drag = { start, from: onPlan(event) };
  else if (event.target.matches("#plan")) drag = {};
});

document.addEventListener("pointermove", (event) => {
  if (drag?.start) document.getElementById("rubber")?.setAttribute("d", `M${drag.from} L${onPlan(event)}`);
  else if (drag) document.getElementById("canvas")?.scrollBy(-event.movementX, -event.movementY);
});

document.addEventListener("pointerup", ({ clientX, clientY }) => {
  const start = drag?.start, under = document.elementFromPoint(clientX, clientY);
  const ends = under?.closest("[data-inlet], [data-unit]")?.dataset;
  const end = ends?.inlet ?? ends?.unit;
  drag = null;
  document.getElementById("rubber")?.removeAttribute("d");
  if (start && end && end !== start.split(".")[0]) send("connect", { start, value: end });
});

document.addEventListener("dragstart", ({ target }) => (dragged = target.dataset?.kind));
document.addEventListener("drop", (event) => {
  const into = event.target.closest("[data-stream]")?.dataset.stream ?? "";
  if (dragged && event.target.closest("#canvas")) send("add", { kind: dragged, into });
  dragged = null;
});

document.addEventListener("shown", () => {
  const now = document.querySelector("#plan .unit.selected, #editor .numbers .bad");
  const typing = document.activeElement.id === "yaml";
  if (now && now !== selected && !typing) now.scrollIntoView({ block: "nearest", inline: "nearest" });
  selected = now;
});
