
const byId = id => document.getElementById(id);

/** Everything from the server goes in as text, never as markup. */
function element(name, content, className = "") {
  const node = document.createElement(name);
  node.className = className;
  node.append(...[content].flat());
  return node;
}

function fillTable(id, rows) {
  const columns = [...byId(id).previousElementSibling.querySelectorAll("th")];
  const cells = rows.length ? rows : [columns.map((_, i) => i ? "" : "None")];
  byId(id).replaceChildren(...cells.map(row => element("tr", row.map(cell => element("td", cell)))));
}

/** A cell with a smaller line under its text for each detail that is present. */
function detailed(text, ...details) {
  return [text, ...details.filter(Boolean).map(detail => element("small", detail, "muted"))];
}

function trace(it) {
  return it.traceId && "trace " + it.traceId;
}

function request(it) {
  return detailed(it.route, it.path && `${it.path} from ${it.caller}`, trace(it));
}

function showOffenders(samples) {
  const watched = samples.status === "watched";
  byId("unsampled").hidden = watched;
  byId("offenders").hidden = !watched || !samples.paths.length;
  if (!watched) return;
  for (const [id, name] of [["paths", "path"], ["callers", "caller"]]) {
    fillTable(id, samples[id].slice(0, 3).filter((it, i) => i === 0 || it.percent > 1)
      .map(it => [detailed(it[name], trace(it)), it.percent + "%", it.cost ? size(it.cost) : "", it.requests, it.refused]));
  }
}

/** The text stays as it is while the reader has some of it selected. */
function showLearnedCosts(yaml) {
  const selection = getSelection();
  if (!selection.isCollapsed && selection.containsNode(byId("yaml"), true)) return;
  byId("learned").hidden = !yaml;
  byId("yaml").textContent = yaml;
}

/** Browsers give the clipboard only to HTTPS and localhost. Elsewhere the text is selected, for the reader to copy. */
async function copyLearnedCosts() {
  try {
    await navigator.clipboard.writeText(byId("yaml").textContent);
    byId("copy").textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(byId("yaml"));
    byId("copy").textContent = "Selected";
  }
  setTimeout(() => byId("copy").textContent = "Copy", 2000);
}

function duration(seconds) {
  if (seconds < 120) return seconds.toFixed(seconds < 10 ? 1 : 0) + " s";
  return seconds < 7200 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
}

function resource(title, figures, describe, absent = "Unavailable") {
  const lines = figures.status === "watched" ? describe(figures) : [figures.status === "off" ? "Switched off" : absent];
  return element("section", [element("h2", title), ...lines.map((line, i) => element("p", line, i ? "muted" : ""))]);
}

function show(report) {
  const { heap, leak, counts } = report;
  document.title = "Headroom: " + report.state;
  byId("state").textContent = report.state;
  byId("state").className = "badge " + report.state;
  byId("mode").textContent = report.mode;
  byId("message").textContent = report.message;
  for (const name of ["allocated", "resting", "reserved", "limit"]) byId(name).textContent = size(heap[name]);
  drawChart(byId("chart"), report.history, heap.max);

  const forecast = leak.suspected
    ? [`Resting memory grows by ${size(leak.bytesPerMinute)} a minute, and reaches the limit in ${duration(leak.secondsToRefusal)}.`]
    : [];
  byId("warnings").replaceChildren(...[...report.warnings, ...forecast].map(text => element("p", text, "notice")));
  byId("resources").replaceChildren(
    resource("Direct buffers", report.direct, it => [`${size(it.allocated)} of ${size(it.max)}`, "limit " + size(it.limit)]),
    resource(report.container.scope === "host" ? "Host" : "Container", report.container,
      it => [`${size(it.used)} of ${size(it.max)}`, it.limit ? "limit " + size(it.limit) : "shown only"]),
    resource("Thrashing", report.thrashing, it => [it.percent + "% of the time", `limit ${it.limit}%`]),
    resource("Metaspace", report.metaspace, it => [`${size(it.used)} of ${size(it.max)}`, "warns only"], "No cap"));

  byId("counts").textContent = `${counts.admitted} admitted, ${counts.refused} refused, `
    + (counts.wouldRefuse ? `${counts.wouldRefuse} would have been, ` : "")
    + (counts.stopped ? `${counts.stopped} stopped, ` : "")
    + (counts.wouldStop ? `${counts.wouldStop} would have been stopped, ` : "") + `${counts.waiting} waiting`;
  fillTable("routes", report.routes.map(it => [
    it.route + (it.declared ? " (declared)" : ""),
    size(it.retained),
    size(it.cost) + (it.directCost >= 65536 ? ` + ${size(it.directCost)} direct` : ""),
    it.inFlight,
    it.refused,
    it.stopped]));
  byId("stopped").hidden = !report.stops.length;
  fillTable("stops", report.stops.slice(0, 5).map(it => [
    request(it),
    new Date(it.time).toLocaleTimeString(),
    "over " + size(it.size) + (it.alone ? ", too large alone" : ""),
    it.frame.replace(/.*\((.*)\)$/, "$1")]));
  fillTable("running", report.longestRunning.slice(0, 5)
    .map(it => [request(it), duration(it.ageMillis / 1000), size(it.cost), it.thread]));
  showOffenders(report.samples);
  showLearnedCosts(report.routesYaml);
}

let answeredAt;

async function refresh() {
  let problem;
  try {
    const response = await fetch(location.origin + location.pathname,
      { headers: { Accept: "application/json" }, cache: "no-store", signal: AbortSignal.timeout(4000) });
    if (response.ok) {
      show(await response.json());
      answeredAt = new Date();
    } else {
      problem = `The server answers with status ${response.status}.`;
    }
  } catch {
    problem = "The server is not answering.";
  }
  document.body.classList.toggle("stale", Boolean(problem));
  byId("offline").hidden = !problem;
  if (problem) {
    byId("offline").textContent = problem + (answeredAt ? ` These figures are from ${answeredAt.toLocaleTimeString()}.` : "");
    byId("state").textContent = "unknown";
    byId("state").className = "badge";
  }
  setTimeout(refresh, 1000);
}

byId("copy").addEventListener("click", copyLearnedCosts);
refresh();
