"use strict";
const zoom = document.getElementById("zoom");
const groups = [...document.querySelectorAll(".pictures")].map((element) => {
  const images = [...element.querySelectorAll("img")];
  // Flipping exchanges the first two on the screen, so their pixels are read from copies.
  const originals = images.slice(0, 2).map((image) => image.cloneNode());
  return { element, images, originals, output: element.nextElementSibling };
});

// The zoom is for a 64-pixel probe; wider pictures start smaller, by whole steps.
function applyZoom() {
  for (const { element, originals } of groups) {
    const width = Number(originals[0].style.getPropertyValue("--width"));
    element.style.setProperty("--zoom", Math.max(1, Math.round((zoom.value * 64) / Math.max(64, Math.min(width, 320)))));
  }
}

function flip({ element, images, originals }) {
  const flipped = element.classList.toggle("flipped");
  originals.forEach((_, place) => {
    const source = originals[flipped ? 1 - place : place];
    images[place].src = source.src;
    images[place].style.cssText = source.style.cssText;
    images[place].alt = images[place].previousElementSibling.textContent = source.alt;
  });
}

const probe = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
function colourAt(image, x, y) {
  if (x >= image.naturalWidth || y >= image.naturalHeight) return null;
  probe.drawImage(image, x, y, 1, 1, 0, 0, 1, 1);
  return [...probe.getImageData(0, 0, 1, 1).data].slice(0, 3);
}

function point(group, event) {
  const scale = event.target.clientWidth / event.target.naturalWidth;
  const [x, y] = [event.offsetX, event.offsetY].map((at) => Math.max(0, Math.floor(at / scale)));
  const [expected, actual] = group.originals.map((image) => colourAt(image, x, y));
  const hex = (colour) => colour?.map((level) => level.toString(16).padStart(2, "0")).join("") ?? "none";
  const change = expected && actual ? actual.map((level, i) => level - expected[i]).join(" ") : "none";
  group.output.textContent = `pixel ${x},${y}   expected ${hex(expected)}   actual ${hex(actual)}   difference ${change}`;
  unmark(group);
  for (const image of group.images) {
    const marker = image.parentElement.appendChild(document.createElement("div"));
    marker.className = "marker";
    marker.style.cssText = `left:${x * scale}px;top:${image.offsetTop + y * scale}px;width:${scale}px;height:${scale}px`;
  }
}

function unmark(group) {
  group.element.querySelectorAll(".marker").forEach((marker) => marker.remove());
}

for (const group of groups) {
  for (const image of group.images) {
    image.addEventListener("click", () => flip(group));
    image.addEventListener("mousemove", (event) => point(group, event));
    image.addEventListener("mouseleave", () => unmark(group));
  }
}
if (zoom) {
  zoom.addEventListener("input", applyZoom);
  document.getElementById("flip").addEventListener("click", () => groups.forEach(flip));
  document.addEventListener("keydown", (event) => {
    if (event.key.toLowerCase() === "f" && !event.ctrlKey && !event.metaKey) groups.forEach(flip);
  });
  applyZoom();
}
