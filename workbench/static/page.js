// The page's end of the socket. A control names its action in data-do, with data-with as its
// arguments; the server answers with the regions of the page that have changed.
"use strict";

const token = `token=${new URLSearchParams(location.search).get("token")}`;
const waiting = new Map(); // Controls whose typing has not been sent yet.
const unsent = [];
let socket, sent = 0, heard = 0, burst = 0, lastInput = 0;

function connect() {
  socket = new WebSocket(`ws://${location.host}/socket?${token}`);
  socket.onopen = () => {
    document.getElementById("lost").hidden = true;
    unsent.splice(0).forEach((message) => socket.send(message));
    heard = sent;
  };
  socket.onmessage = (event) => show(JSON.parse(event.data));
  socket.onclose = () => {
    setTimeout(() => (document.getElementById("lost").hidden = socket.readyState === 1), 500);
    setTimeout(connect, 2000);
  };
}

function send(action, given = {}) {
  flush();
  const message = JSON.stringify([++sent, action, given]);
  if (socket.readyState === WebSocket.OPEN) socket.send(message);
  else unsent.push(message);
  document.body.ariaBusy = "true";
}

function ask(control, more = {}) {
  waiting.delete(control);
  send(control.dataset.do, { ...JSON.parse(control.dataset.with), ...more });
  control.sent = sent;
  control.typing = false;
}

function commit(control) {
  const counted = ["slide", "retype"].includes(control.dataset.do);
  ask(control, { value: control.value, ...(counted && { burst: String(burst) }) });
}

function flush() {
  for (const control of [...waiting.keys()]) if (waiting.delete(control)) commit(control);
}

// The caret goes to the end of what has changed, and not to the end of the text.
function retype(control) {
  const [old, text] = [control.value, control.wanted];
  let same = 0;
  while (same < Math.min(old.length, text.length) && old.at(-same - 1) === text.at(-same - 1)) same++;
  control.value = text;
  if (control.nodeName === "TEXTAREA") control.setSelectionRange(text.length - same, text.length - same);
}

function show(message) {
  const focused = document.activeElement, region = focused.closest("section");
  heard = Math.max(heard, message.heard);
  document.title = `${message.title} · plantopt`;
  for (const [id, html] of Object.entries(message.regions)) morph(document.getElementById(id), html);
  for (const control of document.querySelectorAll(":is(input, select, textarea)[data-do]")) {
    if (control.typing || control.sent > heard) continue;
    if (control.type === "checkbox") control.checked = control.defaultChecked;
    else if (control.value !== (control.wanted ??= control.value)) retype(control);
  }
  document.querySelector("dialog:not([open])")?.showModal();
  if (!focused.isConnected && !document.querySelector("dialog")) {
    (region?.querySelector("[data-home]") ?? document.querySelector("[data-home]"))?.focus();
  }
  for (const name of message.downloads) {
    const href = `/download?${token}&name=${encodeURIComponent(name)}`;
    Object.assign(document.createElement("a"), { href, download: name }).click();
  }
  // A drag sends its next value only when the last has been taken up.
  if (heard >= sent) for (const [control, timer] of waiting) if (!timer) commit(control);
  document.body.ariaBusy = String(heard < sent || waiting.size > 0);
  document.dispatchEvent(new Event("shown"));
}

document.addEventListener("click", (event) => {
  const control = event.target.closest("[data-do]");
  if (control?.matches("button, g") && control.ariaDisabled !== "true") ask(control);
});

document.addEventListener("input", ({ target }) => {
  if (!target.dataset.do) return;
  target.wanted ??= target.defaultValue;
  target.typing = true;
  if (!("live" in target.dataset)) return;
  if (Date.now() - lastInput > 1500) burst++;
  lastInput = Date.now();
  clearTimeout(waiting.get(target));
  const delay = Number(target.dataset.live);
  waiting.set(target, delay && setTimeout(flush, delay));
  document.body.ariaBusy = "true";
  if (!delay && heard >= sent) flush();
});

document.addEventListener("change", ({ target }) => {
  if (target.type === "file") upload(target.files).then(() => (target.value = ""));
  else if (target.dataset.do && !("live" in target.dataset)) commit(target);
});

document.addEventListener("focusout", ({ target }) => {
  if (target.typing && target.value === target.wanted && !waiting.has(target)) target.typing = false;
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  ask(event.target, Object.fromEntries(new FormData(event.target, event.submitter)));
  if (event.target.querySelector("[required]")) event.target.reset();
});

document.addEventListener("cancel", ({ target }) => target.matches("dialog") && send("answer"), true);

function commitFocused() {
  if (document.activeElement.typing) commit(document.activeElement);
  flush();
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  const chord = (event.ctrlKey || event.metaKey) && key.toLowerCase();
  const action = { s: "save", y: "redo", z: event.shiftKey ? "redo" : "undo" }[chord];
  // A field that is being typed in has an undo of its own.
  const ownUndo = target.form || (target.typing && target.nodeName === "INPUT");
  if (action === "save" || (action && !ownUndo)) {
    commitFocused();
    send(action);
  } else if (target.matches("g[data-do]") && (key === "Enter" || key === " ")) ask(target);
  else if (key === "Delete" && target.dataset.unit) send("remove", { unit: target.dataset.unit });
  else if (key === "Escape" && document.querySelector(".joining")) send("outlet");
  else if (key === "F1" && target.closest(".field")) {
    target.closest(".field").querySelector("details")?.toggleAttribute("open");
  } else return;
  event.preventDefault();
});

addEventListener("beforeunload", commitFocused);

async function upload(files) {
  const names = [];
  document.body.ariaBusy = "true";
  for (const file of [...files]) {
    const address = `/upload?${token}&name=${encodeURIComponent(file.name)}`;
    const headers = { "Content-Type": "application/octet-stream" };
    names.push((await (await fetch(address, { method: "POST", body: file, headers })).json()).name);
  }
  if (names.length && names.every(Boolean)) send("dropped", { names: names.join("\n") });
}

document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  upload(event.dataTransfer.files);
});

connect();
