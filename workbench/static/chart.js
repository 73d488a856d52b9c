// Draws the figure that the server has put in data-chart. Plotly is fetched when it is first needed.
"use strict";

let plotly;

document.addEventListener("shown", async () => {
  for (const chart of document.querySelectorAll("[data-chart]")) {
    if (chart.drawn === chart.dataset.chart) continue;
    const first = !chart.drawn;
    chart.drawn = chart.dataset.chart;
    await (plotly ??= new Promise((onload) => {
      const src = `/static/plotly.js?${token}`;
      document.head.append(Object.assign(document.createElement("script"), { src, onload }));
    }));
    const { data, layout } = JSON.parse(chart.drawn);
    const font = { family: getComputedStyle(chart).fontFamily, size: 12 };
    await Plotly.react(chart, data, { font, margin: { t: 28, r: 12, b: 44 }, ...layout }, {
      responsive: true,
      displaylogo: false,
      modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
    });
    if (first) {
      chart.on("plotly_click", ({ points: [{ customdata }] }) => {
        if (customdata !== undefined) send("point", { value: String(customdata) });
      });
    }
  }
});
