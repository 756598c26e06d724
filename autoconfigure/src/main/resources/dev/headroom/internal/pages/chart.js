"use strict";

function size(bytes) {
  const megabytes = bytes / 2 ** 20;
  if (megabytes >= 10240) return (megabytes / 1024).toFixed(1) + " GB";
  if (megabytes >= 1) return megabytes.toFixed(megabytes < 10 ? 1 : 0) + " MB";
  return Math.round(bytes / 1024) + " KB";
}

/** Draws reserved memory stacked on resting memory, since their sum is what must stay under the limit. */
function drawChart(svg, history, max) {
  const add = (name, attributes, text = "") => {
    const node = document.createElementNS(svg.namespaceURI, name);
    Object.entries(attributes).forEach(([key, value]) => node.setAttribute(key, value));
    node.textContent = text;
    svg.append(node);
  };
  svg.replaceChildren();
  if (history.length === 0) return;

  const left = 62, top = 8, right = svg.clientWidth, bottom = svg.clientHeight - 22;
  // Scales the chart to a new width until it is next drawn.
  svg.setAttribute("viewBox", `0 0 ${svg.clientWidth} ${svg.clientHeight}`);
  const end = Date.parse(history.at(-1).time);
  const span = Math.max(30000, end - Date.parse(history[0].time));
  const x = point => right - (right - left) * (end - Date.parse(point.time)) / span;
  const y = bytes => bottom - (bottom - top) * Math.min(1, bytes / max);
  const line = value => history.map(point => `${x(point)},${y(value(point))}`);

  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    add("line", { x1: left, x2: right, y1: y(share * max), y2: y(share * max) });
    add("text", { x: left - 6, y: y(share * max) + 4, "text-anchor": "end" }, share ? size(share * max) : "0");
  }
  add("text", { x: left, y: bottom + 17 }, Math.round(span / 1000) + " s ago");
  add("text", { x: right, y: bottom + 17, "text-anchor": "end" }, "now");

  for (let first = 0, last = 0; first < history.length; first = ++last) {
    while (history[last + 1]?.state === history[first].state) last++;
    if (history[first].state !== "admitting") {
      const from = x(history[Math.max(0, first - 1)]);
      add("rect", { class: history[first].state, x: from, width: x(history[last]) - from, y: top, height: bottom - top });
    }
  }
  const resting = line(point => point.resting);
  const band = (name, upper, lower) => add("polygon", { class: name, points: [...upper, ...[...lower].reverse()].join(" ") });
  band("resting", resting, line(() => 0));
  band("reserved", line(point => point.resting + point.reserved), resting);
  add("polyline", { class: "allocated", points: line(point => point.allocated).join(" ") });
  add("polyline", { class: "limit", points: line(point => point.limit).join(" ") });
}
