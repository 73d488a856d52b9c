// Makes an element's children those of new HTML, and keeps the nodes that can stay: so focus,
// scrolling, an open fold and what is being typed all outlast an update.
"use strict";

function morph(element, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(element, template.content);
}

function morphChildren(old, fresh) {
  const named = new Map([...old.children].filter((each) => each.id).map((each) => [each.id, each]));
  const wanted = new Set([...fresh.children].map((each) => each.id));
  let here = old.firstChild;
  const drop = () => {
    const next = here.nextSibling;
    here.remove();
    here = next;
  };
  for (const node of [...fresh.childNodes]) {
    while (here?.id && !wanted.has(here.id)) drop();
    const match = node.id ? named.get(node.id) : here?.id ? null : here;
    if (match?.nodeName !== node.nodeName) {
      old.insertBefore(node, here);
      continue;
    }
    // To move a node is to take the focus from it, so those before it go instead.
    if (match.contains(document.activeElement)) while (here && here !== match) drop();
    if (match === here) here = here.nextSibling;
    else old.insertBefore(match, here);
    named.delete(node.id);
    morphNode(match, node);
  }
  while (here) drop();
}

function morphNode(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  // A slider's ends stay where they are while it is in hand.
  const held = old.type === "range" && old === document.activeElement && within(old, fresh);
  const own = "own" in old.dataset;
  const kept = held ? ["min", "max", "step"] : own ? ["class", "style"] : ["open"];
  // A form that has not changed keeps what was picked in it and not yet applied.
  if (old.matches("form") && old.isEqualNode(fresh)) return;
  const value = fresh.value;
  for (const { name } of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && !kept.includes(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !kept.includes(name)) old.setAttribute(name, value);
  }
  if (!own) morphChildren(old, fresh);
  if (old.matches("input, select, textarea")) old.wanted = value;
  if (old.matches("form select") && old !== document.activeElement && !old.required) old.value = value;
}

function within(slider, fresh) {
  const value = Number(fresh.getAttribute("value"));
  return Number(slider.min) <= value && value <= Number(slider.max);
}
