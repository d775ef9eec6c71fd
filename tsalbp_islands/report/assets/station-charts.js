// Time and area for each station of a stretch, and the whole of a long line at a glance.
import { leftAxis, linear, stepPath, ticks } from "./axes.js";
import { ample, brief, canvas, exact, fitted, label, pointOf, rule, svg, tooltip } from "./dom.js";
import { describeTask, LEFT, RIGHT, stationLabel, WIDTH } from "./stations.js";

const barWidth = (stretch) => Math.min(stretch.pitch - 5, 110);
const stationFrame = (bottom) => ({ left: LEFT, right: RIGHT, top: 22, bottom });

function threshold(height, name, text) {
  return [
    rule(LEFT, height, RIGHT + 2, height, "threshold"),
    label(RIGHT + 5, height - 7, name, "small start"),
    label(RIGHT + 5, height + 7, text, "small start"),
  ];
}

function stationNumbers(stretch, frame) {
  return [
    label(LEFT - 6, frame.bottom + 14, "Station", "tick end"),
    stretch.stations.map((station, index) =>
      label(stretch.centre(index), frame.bottom + 14, stationLabel(station)),
    ),
  ];
}

function taskStack(data, station, centre, width, y) {
  let done = 0;
  return station.tasks.map((task, position) => {
    const [bottom, top] = [y(done), y((done += task.time / station.copies))];
    const box = { x: centre - width / 2, y: top, width, height: bottom - top };
    const style = position % 2 ? "bar alternate" : "bar";
    return [
      svg("rect", { ...box, class: style, "data-task": task.index }, tooltip(describeTask(data, task))),
      box.height >= 11 && label(centre, (top + bottom) / 2, fitted(task.id, width), "small"),
    ];
  });
}

/** The Yamazumi chart: each station's tasks, stacked in working order against the cycle time. */
export function timeChart(data, stretch, longestTime) {
  const frame = stationFrame(320);
  const y = linear([0, Math.max(data.cycleTime, longestTime)], [frame.bottom, frame.top]);
  const stacks = stretch.stations.map((station, index) => {
    const centre = stretch.centre(index);
    // The totals stand in one row above the cycle time, where nothing crosses them.
    const above = y(Math.max(station.pace, data.cycleTime)) - 10;
    return svg(
      "g",
      { class: station.overloaded ? "stack overloaded" : "stack" },
      taskStack(data, station, centre, barWidth(stretch), y),
      !station.tasks.length && label(centre, frame.bottom - 10, "empty", "small tick"),
      label(centre, above, brief(station.pace), station.overloaded ? "small fault" : "small halo"),
    );
  });
  return canvas(
    WIDTH,
    frame.bottom + 26,
    "Time per station; the task lists below have the same figures",
    leftAxis(frame, y, ticks(y, 7)),
    stacks,
    threshold(y(data.cycleTime), "Cycle", ample(data.cycleTime)),
    stationNumbers(stretch, frame),
  );
}

export function areaChart(stretch, largestArea) {
  const frame = stationFrame(110);
  const y = linear([0, largestArea], [frame.bottom, frame.top]);
  const width = barWidth(stretch);
  const bars = stretch.stations.map((station, index) => {
    const [centre, top] = [stretch.centre(index), y(station.area)];
    const style = exact(station.area) === exact(largestArea) ? "area-bar largest" : "area-bar";
    return [
      svg("rect", { class: style, x: centre - width / 2, y: top, width, height: frame.bottom - top }),
      label(centre, frame.top - 10, brief(station.area), "small"),
    ];
  });
  return canvas(
    WIDTH,
    frame.bottom + 26,
    "Area per station; the task lists below have the same figures",
    leftAxis(frame, y, ticks(y, 4)),
    bars,
    threshold(y(largestArea), "Max", brief(largestArea)),
    stationNumbers(stretch, frame),
  );
}

/** Every station's time, with a frame around `stretch`. A click calls `open` with a station. */
export function overviewChart(data, stations, stretch, longestTime, open) {
  const frame = { ...stationFrame(70), top: 14 };
  const x = linear([0, stations.length], [LEFT, RIGHT]);
  const y = linear([0, Math.max(data.cycleTime, longestTime)], [frame.bottom, frame.top]);
  const outline = stepPath(stations.map((station, index) => [x(index), y(station.pace)]));
  const span = (first, count, style, top) => {
    const [width, height] = [Math.max(2, x(count) - LEFT), frame.bottom - top];
    return svg("rect", { class: style, x: x(first), y: top, width, height });
  };
  const chart = canvas(
    WIDTH,
    frame.bottom + 26,
    "Time per station along the whole line",
    svg("path", { class: "profile", d: `${outline}H${RIGHT}V${frame.bottom}H${LEFT}Z` }),
    stations.map((station, index) => station.overloaded && span(index, 1, "overload", y(station.pace))),
    threshold(y(data.cycleTime), "Cycle", ample(data.cycleTime)),
    span(stretch.first, stretch.stations.length, "window", frame.top - 6),
    label(LEFT - 6, frame.bottom + 14, "Station", "tick end"),
    ticks({ low: 1, high: stations.length }, 16, 1).map((place) =>
      label(x(place - 0.5), frame.bottom + 14, `${stations[place - 1].number}`, "tick"),
    ),
  );
  chart.addEventListener("click", (event) => {
    const place = Math.floor(linear([LEFT, RIGHT], [0, stations.length])(pointOf(event, chart).x));
    open(stations[Math.max(0, Math.min(place, stations.length - 1))]);
  });
  return chart;
}
