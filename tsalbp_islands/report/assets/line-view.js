// The chosen line: one stretch of it on the screen, and all of it on paper.
import { changeLists } from "./changes.js";
import { byId, html, stepper } from "./dom.js";
import { precedenceGraph } from "./graph.js";
import { areaChart, overviewChart, timeChart } from "./station-charts.js";
import { stationsOf, stretchesOf } from "./stations.js";
import { taskLists } from "./task-lists.js";
import { useView, viewTables } from "./views.js";

function caption(title, hint) {
  return html("figcaption", {}, `${title} `, html("span", { class: "hint" }, hint));
}

/** Printed sheets get separated in a plant, so each one names its line. */
function setPageFooter(text) {
  document.documentElement.style.setProperty("--page-footer", `"${CSS.escape(text)}"`);
}

/** The task with this id, or else the first whose name, or failing that id, contains the text. */
function findTask(tasks, wanted) {
  const text = wanted.toLowerCase();
  return (
    tasks.find((task) => task.id === wanted) ??
    tasks.find((task) => task.name.toLowerCase().includes(text)) ??
    tasks.find((task) => task.id.toLowerCase().includes(text))
  );
}

export class LineView {
  constructor(data) {
    this.data = data;
    this.showPosition = stepper(byId("previous-stretch"), byId("next-stretch"), (step) =>
      this.open(this.position + step),
    );
    byId("stretch").addEventListener("change", (event) => this.open(event.target.selectedIndex));
    byId("view").replaceChildren(...data.views.map(({ title }) => html("option", {}, title)));
    byId("view-choice").hidden = data.views.length <= 1;
    byId("view").addEventListener("change", () => this.measure(this.position));
    byId("find").addEventListener("submit", (event) => {
      event.preventDefault();
      this.find(byId("wanted").value.trim());
    });
    byId("print").addEventListener("click", () => window.print());
    const paper = byId("stretches-in-print");
    addEventListener("beforeprint", () => {
      // Not on each choice: it makes the browser style every row of a large front again.
      const held = data.heldCycleTime ? ` · cycle time ${data.heldCycleTime}` : "";
      setPageFooter(`${data.name} · ${this.line.title}${held}`);
      paper.replaceChildren(...this.stretches.map((stretch) => this.draw(stretch).element));
    });
    addEventListener("afterprint", () => paper.replaceChildren());
  }

  show(line) {
    this.line = line;
    this.data.cycleTime = line.cycleTime; // the charts and lists measure every station against it
    useView(this.data, 0);
    byId("changes").replaceChildren(...changeLists(this.data, line));
    byId("line-summary").replaceChildren(byId(`summary-${line.key}`).content.cloneNode(true));
    this.measure(0);
  }

  /** Under the plan or model that is chosen. */
  measure(position) {
    useView(this.data, byId("view").selectedIndex);
    this.stations = stationsOf(this.data, this.line);
    this.stretches = stretchesOf(this.data, this.stations);
    this.longestTime = Math.max(...this.stations.map((station) => station.pace));
    byId("stretch").replaceChildren(...this.stretches.map(({ title }) => html("option", {}, title)));
    byId("pager").hidden = byId("overview").hidden = this.stretches.length <= 1;
    byId("stretch-on-screen").replaceChildren();
    byId("found").value = "";
    this.open(position);
  }

  open(position) {
    const stretch = this.stretches[position];
    if (!stretch) return;
    this.position = byId("stretch").selectedIndex = position;
    this.showPosition(position, this.stretches.length);
    this.drawn = this.draw(stretch);
    byId("stretch-on-screen").replaceChildren(this.drawn.element);
    byId("overview").replaceChildren(
      caption("The whole line", "time per station"),
      overviewChart(this.data, this.stations, stretch, this.longestTime, (station) =>
        this.openAt(station.number),
      ),
    );
  }

  openAt(number) {
    const holdsIt = ({ stations }) => stations.some((station) => station.number === number);
    this.open(this.stretches.findIndex(holdsIt));
  }

  draw(stretch) {
    const { data, line } = this;
    const graph = precedenceGraph(data, line, stretch);
    const figure = (title, hint, chart) =>
      html("figure", {}, caption(title, hint), html("div", { class: "wide" }, chart));
    const under = data.otherView ? `: ${data.otherView.title}` : "";
    const shared = stretch.stations.some(({ copies }) => copies > 1) ? "; ×2 is two copies, which halve the time" : "";
    const element = html(
      "div",
      { class: "stretch" },
      this.stretches.length > 1 && html("h3", { class: "print-only" }, stretch.title),
      figure(
        `Time per station${under}`,
        `each block is a task; the first to be done is at the bottom${shared}`,
        timeChart(data, stretch, this.longestTime),
      ),
      data.views.length > 1 &&
        figure(
          "Under each plan and model",
          "time per station; orange is above the cycle time, and red above what is allowed",
          viewTables(data, stretch),
        ),
      data.hasAreas && figure("Area per station", "", areaChart(stretch, line.area)),
      html("h3", {}, `Tasks at each station${under}`),
      taskLists(data, stretch),
      html(
        "figure",
        {},
        caption("Precedence graph", "work runs down each station and from left to right"),
        graph.elements,
      ),
    );
    return { element, trace: graph.trace };
  }

  find(wanted) {
    const task = wanted && findTask(this.data.tasks, wanted);
    if (!task) {
      byId("found").value = "No such task.";
      return;
    }
    const number = this.line.stationOf[task.index];
    byId("found").value = `Task ${task.id} is at station ${number}.`;
    this.openAt(number);
    this.drawn.trace(task);
    for (const mark of this.drawn.element.querySelectorAll(`[data-task="${task.index}"]`)) {
      mark.classList.add("marked");
    }
  }
}
