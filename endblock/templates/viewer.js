// Draws the isobars from a grid of stresses, and reads out the grid point nearest the pointer.
"use strict";
(() => {
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("field-data").textContent);
  const { columns, rows, units } = data;
  const [left, bottom, right, top] = data.box;
  const [canvas, component, stage] = ["field", "component", "stage"].map(byId);
  const names = ["f_x", "f_y", "f_xy"];

  function fromHalfFloat(bits) {
    const exponent = (bits >> 10) & 31;
    const fraction = (bits & 1023) / 1024;
    const size = exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14;
    return exponent === 31 ? NaN : bits >> 15 ? -size : size;
  }
  const bytes = Uint8Array.from(atob(data.values), (character) => character.charCodeAt(0));
  const values = Float32Array.from(new Uint16Array(bytes.buffer), (b) => fromHalfFloat(b) * data.scale);
  const at = (which, column, row) => values[((stage.value * 3 + which) * rows + row) * columns + column];

  // Bilinear, over those of the four corners that are inside the member.
  function between(which, u, v) {
    const column = Math.min(Math.floor(u), columns - 2);
    const row = Math.min(Math.floor(v), rows - 2);
    let sum = 0;
    let weights = 0;
    for (let corner = 0; corner < 4; corner++) {
      const i = column + (corner & 1);
      const j = row + (corner >> 1);
      const value = at(which, i, j);
      const weight = (1 - Math.abs(u - i)) * (1 - Math.abs(v - j)) + 1e-9;
      if (!Number.isNaN(value)) {
        sum += weight * value;
        weights += weight;
      }
    }
    return sum / weights;
  }

  const margin = 20;
  const zoom = Math.min(1700 / (right - left), 1000 / (top - bottom));
  const [width, height] = [right - left, top - bottom].map((size) => Math.ceil(size * zoom));
  canvas.width = width + 2 * margin;
  canvas.height = height + 2 * margin;
  canvas.style.width = `${canvas.width / 2}px`;
  const context = canvas.getContext("2d");

  function path(lines) {
    const drawn = new Path2D();
    for (const line of lines) {
      line.forEach(([x, y], index) =>
        drawn[index ? "lineTo" : "moveTo"](margin + (x - left) * zoom, margin + (top - y) * zoom));
    }
    return drawn;
  }

  function isobars(which) {
    const levels = data.levels[which];
    const colours = data.colours[which].map((hex) => [1, 3, 5].map((i) => parseInt(hex.substr(i, 2), 16)));
    const image = new ImageData(width, height);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const value = between(which, (x / width) * (columns - 1), (y / height) * (rows - 1));
        if (Number.isNaN(value)) continue;
        let band = 0;
        while (value > levels[band]) band++;
        const place = 4 * (y * width + x);
        image.data.set(colours[band], place);
        image.data[place + 3] = 255;
      }
    }
    const sheet = Object.assign(document.createElement("canvas"), { width, height });
    sheet.getContext("2d").putImageData(image, 0, 0);
    return sheet;
  }

  const figures = (value, digits) => String(Number(value.toPrecision(digits)));

  function drawScale(which) {
    const levels = data.levels[which];
    byId("scale").replaceChildren(...data.colours[which].map((colour, band) => {
      const cell = document.createElement("span");
      cell.style.background = colour;
      const beside = Math.abs(band - (levels.length - 1) / 2) < 1; // the blank band round zero
      if (band < levels.length && !beside) {
        cell.append(Object.assign(document.createElement("b"), { textContent: figures(levels[band], 3) }));
      }
      return cell;
    }));
  }

  function stroke(lines, thickness) {
    context.lineWidth = thickness;
    context.stroke(path(lines));
  }

  function draw() {
    const which = Number(component.value);
    context.clearRect(0, 0, canvas.width, canvas.height);
    context.save();
    context.clip(path(data.outlines), "evenodd");
    context.drawImage(isobars(which), margin, margin);
    context.restore();
    context.strokeStyle = "#1c2530";
    stroke(data.outlines, 2);
    stroke(data.steps, 1);
    stroke(data.plates[stage.value].map((ends) => ends.map(([x, y]) => [x - 7 / zoom, y])), 14);
    drawScale(which);
  }

  function read(event) {
    const frame = canvas.getBoundingClientRect();
    const scale = canvas.width / frame.width;
    const column = Math.round((((event.clientX - frame.left) * scale - margin) / width) * (columns - 1));
    const row = Math.round((((event.clientY - frame.top) * scale - margin) / height) * (rows - 1));
    if (column < 0 || column >= columns || row < 0 || row >= rows || Number.isNaN(at(0, column, row))) {
      byId("reading").textContent = "Outside the member.";
      return;
    }
    const x = left + ((right - left) * column) / (columns - 1);
    const y = (top * (rows - 1 - row) + bottom * row) / (rows - 1);
    const stresses = names.map((name, which) => {
      const text = `${name} = ${figures(at(which, column, row), 3)}`;
      return Object.assign(document.createElement(which === Number(component.value) ? "strong" : "span"),
        { textContent: `${text} ${units.stress}    ` });
    });
    byId("reading").replaceChildren(`x = ${figures(x, 5)}, y = ${figures(y, 5)} ${units.length}:    `, ...stresses);
  }

  component.addEventListener("change", draw);
  stage.addEventListener("change", draw);
  canvas.addEventListener("pointermove", read);
  canvas.addEventListener("pointerdown", read);
  draw();
})();
