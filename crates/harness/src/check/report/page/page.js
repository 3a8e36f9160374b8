"use strict";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const pairOf = (group) => all("img", group).slice(0, 2);

// At the slider's first position a row of pictures fills the page, as far as whole steps allow.
function applyZoom() {
  const [room, chosen] = [Math.min(document.body.clientWidth, 1300) - 100, byId("zoom").value / 5];
  for (const group of all(".pictures")) {
    const images = all("img", group);
    const sizes = (side) => images.map((image) => Number(image.getAttribute(side)));
    const fit = Math.min(room / sizes("width").reduce((a, b) => a + b), 320 / Math.max(...sizes("height")), 6);
    const zoom = Math.max(1, Math.floor(fit)) * chosen;
    group.style.setProperty("--zoom", zoom < 1 ? zoom : Math.round(zoom));
  }
}

function flip(group) {
  const [first, second] = group.children;
  if (!second) return;
  group.insertBefore(second, first);
  group.classList.toggle("flipped");
}

// A browser lets no script read a picture that is a file on disk.
function colourAt(image, x, y) {
  if (x >= image.naturalWidth || y >= image.naturalHeight) return null;
  const probe = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  probe.drawImage(image, x, y, 1, 1, 0, 0, 1, 1);
  try {
    return [...probe.getImageData(0, 0, 1, 1).data].slice(0, 3);
  } catch {
    return null;
  }
}

function point(group, event) {
  const scale = event.target.clientWidth / event.target.getAttribute("width");
  const [x, y] = [event.offsetX, event.offsetY].map((at) => Math.max(0, Math.floor(at / scale)));
  const pair = group.classList.contains("flipped") ? pairOf(group).reverse() : pairOf(group);
  const [expected, actual] = pair.map((image) => colourAt(image, x, y));
  const hex = (colour) => colour.map((level) => level.toString(16).padStart(2, "0")).join("");
  let text = `pixel ${x},${y}`;
  if (expected && actual) {
    const change = actual.map((level, i) => level - expected[i]).join(" ");
    text += `   expected ${hex(expected)}   actual ${hex(actual)}   difference ${change}`;
  }
  group.nextElementSibling.textContent = text;
  for (const image of all("img", group)) {
    const marker = image.parentElement.appendChild(document.createElement("div"));
    marker.className = "marker";
    marker.style.cssText = `left:${x * scale}px;top:${image.offsetTop + y * scale}px;width:${scale}px;height:${scale}px`;
  }
}

// Every word must be in the scene's heading or in its finding's.
function applyFilter() {
  const words = byId("filter").value.toLowerCase().split(/\s+/).filter(Boolean);
  const has = (text) => words.every((word) => text.toLowerCase().includes(word));
  const heading = (details) => details.firstElementChild.textContent;
  for (const finding of all(".finding")) {
    const scenes = all(".scene", finding);
    for (const scene of scenes) scene.hidden = !has(`${heading(finding)} ${heading(scene)}`);
    finding.hidden = scenes.every((scene) => scene.hidden) && !has(heading(finding));
    finding.open = words.length > 0 && !finding.hidden;
  }
  for (const section of all(".standing")) section.hidden = all(".finding", section).every((it) => it.hidden);
  for (const row of all("#all tr")) row.hidden = !has(all("td", row).map((cell) => cell.textContent).join(" "));
  byId("nothing").hidden = all(".standing").some((section) => !section.hidden);
}

function fold() {
  const open = byId("fold").textContent === "Unfold all";
  for (const details of all(".finding, .scene, .smallest")) details.open = open;
  byId("fold").textContent = open ? "Fold all" : "Unfold all";
}

function reveal(hash) {
  const scene = byId(hash.slice(1));
  if (!scene) return;
  if (scene.closest("[hidden]")) {
    byId("filter").value = "";
    applyFilter();
  }
  for (let at = scene; at; at = at.parentElement.closest("details")) at.open = true;
  scene.scrollIntoView();
}

if (byId("zoom")) {
  const groupOf = (event) => (event.target.matches(".pictures img") ? event.target.closest(".pictures") : null);
  const flipAll = () => all(".pictures").forEach(flip);
  byId("zoom").addEventListener("input", applyZoom);
  byId("filter").addEventListener("input", applyFilter);
  byId("fold").addEventListener("click", fold);
  byId("flip").addEventListener("click", flipAll);
  document.addEventListener("click", (event) => {
    if (groupOf(event)) flip(groupOf(event));
    if (event.target.matches("a[href^='#']")) reveal(event.target.hash);
  });
  document.addEventListener("mousemove", (event) => {
    all(".marker").forEach((marker) => marker.remove());
    if (groupOf(event)) point(groupOf(event), event);
  });
  document.addEventListener("keydown", (event) => {
    const isPlain = !event.ctrlKey && !event.metaKey && event.target !== byId("filter");
    if (event.key.toLowerCase() === "f" && isPlain) flipAll();
  });
  applyZoom();
  reveal(location.hash);
}
