// @ts-check
// Turns the server's description of a chart into what Plotly draws, for the screen or for a slide.
import { chartAxes, heatColumnRoom, heatMapAxes, lengthOf } from "./axes.js";

/**
 * @typedef {Record<string, unknown>} Settings
 * @typedef {{at: number, label: string}} Rule
 * @typedef {object} Figure All text is already encoded for Plotly.
 * @property {string} title
 * @property {string} caption
 * @property {string} source
 * @property {(Settings & {type: string})[]} traces Colours are names from theme.css, with "/opacity" if faint.
 * @property {string[]} categories
 * @property {string} [axisName]
 * @property {number[]} [ticks]
 * @property {number} [forecastFrom]
 * @property {Rule[]} dividers
 * @property {Rule[]} levels
 * @property {boolean} stacked
 * @property {boolean} fromZero
 * @property {boolean} percent
 * @property {string} suffix The scale of amounts in short, for a chart with no caption.
 * @property {boolean} hideValues
 * @property {string} separators
 * @typedef {(name: string) => string} Palette
 * @typedef {{data: Settings[], layout: Settings}} Plot
 */

/** A 16:9 slide, saved as PNG at twice this size. */
export const slide = { width: 1280, height: 720 };
const slideTextSize = 16;

/** @type {Map<string, string>} */
const colours = new Map();

/**
 * @param {string} hex Such as "#1d5fc2".
 * @param {string} opacity
 */
function translucent(hex, opacity) {
  const channels = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  return `rgba(${channels.join()},${opacity})`;
}

/**
 * @param {string} theme
 * @returns {Palette}
 */
function paletteOf(theme) {
  return (name) => {
    const key = `${theme} ${name}`;
    if (!colours.has(key)) {
      const [token, opacity] = name.split("/");
      const probe = document.body.appendChild(document.createElement("span"));
      probe.dataset.theme = theme;
      const hex = getComputedStyle(probe).getPropertyValue(`--${token}`).trim();
      probe.remove();
      colours.set(key, opacity ? translucent(hex, opacity) : hex);
    }
    return colours.get(key) ?? "";
  };
}

/**
 * @param {string} json
 * @param {Palette} palette
 * @returns {Figure}
 */
function read(json, palette) {
  /** @param {Settings} settings */
  function paint(settings) {
    for (const [key, value] of Object.entries(settings)) {
      if (typeof value === "string" && key.endsWith("color")) settings[key] = palette(value);
      else if (key === "colorscale" && Array.isArray(value))
        settings[key] = value.map(([at, name]) => [at, palette(name)]);
      else if (value && typeof value === "object" && !Array.isArray(value)) paint(/** @type {Settings} */ (value));
    }
  }

  /** @type {Figure} */
  const figure = JSON.parse(json);
  figure.traces.forEach(paint);
  return figure;
}

/**
 * The line between actual and forecast, and the figure's other rules, each with its label.
 * @param {Figure} figure
 * @param {Palette} palette
 * @param {number} size
 */
function rules(figure, palette, size) {
  /** @type {Settings[]} */ const shapes = [];
  /** @type {Settings[]} */ const annotations = [];
  const label = { showarrow: false, font: { size: size - 1, color: palette("muted") } };
  const upright = { yref: "paper", y0: 0, y1: 1 };
  if (figure.forecastFrom !== undefined) {
    const x = figure.forecastFrom - 0.5;
    shapes.push(
      {
        ...upright,
        type: "rect",
        x0: x,
        x1: figure.categories.length - 0.5,
        fillcolor: palette("accent/0.05"),
        line: { width: 0 },
        layer: "below",
      },
      { ...upright, type: "line", x0: x, x1: x, line: { width: 1, color: palette("other") } },
    );
    const above = { ...label, x, yref: "paper", y: 1, yanchor: "bottom" };
    annotations.push(
      { ...above, text: "Actual", xanchor: "right", xshift: -3 },
      { ...above, text: "Forecast", xanchor: "left", xshift: 3 },
    );
  }
  for (const { at, label: text } of figure.dividers) {
    shapes.push({
      ...upright,
      type: "line",
      x0: at - 0.5,
      x1: at - 0.5,
      line: { width: 1, dash: "3px,3px", color: palette("fall") },
    });
    annotations.push({ ...label, text, x: at - 0.5, xanchor: "right", yref: "paper", y: 1, yanchor: "top" });
  }
  for (const { at, label: text } of figure.levels) {
    shapes.push({
      type: "line",
      xref: "paper",
      x0: 0,
      x1: 1,
      y0: at,
      y1: at,
      line: { width: 1.2, dash: "5px,4px", color: palette("muted") },
    });
    annotations.push({ ...label, text, xref: "paper", x: 0, xanchor: "left", y: at, yanchor: "bottom" });
  }
  return { shapes, annotations };
}

/**
 * @param {Figure} figure
 * @param {Palette} palette
 * @param {number} width
 * @param {number} size The size of the text.
 */
function layoutOf(figure, palette, width, size) {
  const kind = figure.traces[0]?.type;
  const hoversOneMark = kind === "heatmap" || kind === "treemap" || figure.traces.some((trace) => trace.meta);
  return {
    ...(kind === "heatmap" ? heatMapAxes(figure, palette, width / size) : chartAxes(figure, palette, width, size)),
    ...rules(figure, palette, size),
    barmode: figure.stacked ? "relative" : "group",
    bargap: figure.categories.length > 60 ? 0.1 : 0.22,
    separators: figure.separators,
    dragmode: false,
    plot_bgcolor: "rgba(0,0,0,0)",
    hovermode: hoversOneMark ? "closest" : "x unified",
    hoverlabel: {
      bgcolor: palette("surface"),
      bordercolor: palette("edge"),
      font: { color: palette("ink"), size },
      namelength: 48,
    },
  };
}

/**
 * @param {string} json
 * @param {{width: number, height: number}} size
 * @param {string} theme "light" or "dark".
 * @param {boolean} small Whether it is one of many, with no room for words.
 * @returns {Plot}
 */
export function forScreen(json, { width, height }, theme, small) {
  const palette = paletteOf(theme);
  const figure = read(json, palette);
  const layout = layoutOf(figure, palette, width, small ? 10 : 12);
  const roomForValues = small ? 40 : 52;
  const bare = figure.traces[0]?.type === "treemap";
  if (small)
    Object.assign(layout, { annotations: [], yaxis: { ...layout.yaxis, nticks: 4, ticksuffix: figure.suffix } });
  for (const trace of figure.traces) {
    if (layout.hovermode === "closest" && trace.name && trace.hovertemplate)
      trace.hovertemplate = "<b>%{fullData.name}</b><br>%{x}: %{hovertext}<extra></extra>";
  }
  return {
    data: figure.traces,
    layout: {
      ...layout,
      width,
      height,
      showlegend: false,
      paper_bgcolor: "rgba(0,0,0,0)",
      font: { family: "Inter, system-ui, sans-serif", size: small ? 10.5 : 11.5, color: palette("muted") },
      margin: bare
        ? { l: 0, r: 0, t: 4, b: 0 }
        : { l: figure.hideValues ? 12 : roomForValues, r: 14, t: small ? 6 : 22, b: 28 },
    },
  };
}

/**
 * The largest size at which the texts of a heat map stay inside their cells on a slide.
 * @param {Figure} figure
 */
function heatTextSize(figure) {
  const smallest = 8;
  const digitWidth = 0.62;
  const headingRoom = 5;
  const texts = /** @type {string[][]} */ (figure.traces[0].text).flat();
  // A column also needs room for a word of its heading.
  const needed = Math.max(headingRoom, 1 + digitWidth * Math.max(...texts.map(lengthOf)));
  let size = slideTextSize;
  while (size > smallest && heatColumnRoom(figure, (slide.width - 80) / size) < needed) size--;
  return size;
}

/**
 * A chart that stands alone: light, with its title, legend and source line, in a font that every machine has.
 * @param {string} json
 * @returns {Plot}
 */
export function forSlide(json) {
  const palette = paletteOf("light");
  const figure = read(json, palette);
  const kind = figure.traces[0]?.type;
  const size = kind === "heatmap" ? heatTextSize(figure) : slideTextSize;
  const layout = layoutOf(figure, palette, slide.width - 80, size);
  const names = figure.traces.filter((trace) => trace.showlegend).map((trace) => lengthOf(String(trace.name)));
  const across = Math.max(1, Math.floor(1100 / (8.5 * Math.max(0, ...names) + 50)));
  const legend = 24 * Math.ceil(names.length / across);
  const hasAxisBelow = kind !== "heatmap" && kind !== "treemap";
  const axisNameHeight = figure.axisName ? 30 : 0;
  const labelsHeight = figure.ticks ? 44 : 76;
  const axis = hasAxisBelow ? axisNameHeight + labelsHeight : 0;
  const margin = { l: kind === "treemap" ? 48 : 100, r: 48, t: kind === "heatmap" ? 212 : 136, b: axis + legend + 64 };
  const foot = { xref: "paper", xanchor: "left", x: 0, yref: "paper", yanchor: "top" };
  return {
    data: figure.traces.map((trace, i) => ({
      ...trace,
      ...(Boolean(trace.textfont) && { textfont: { ...Object(trace.textfont), size } }),
      // Bands come last in the legend, the narrowest first.
      ...(trace.fill === "tonexty" && { legendrank: 2000 - i }),
    })),
    layout: {
      ...layout,
      ...slide,
      margin,
      paper_bgcolor: palette("surface"),
      font: { family: "Arial, Helvetica, 'Liberation Sans', sans-serif", size, color: palette("muted") },
      title: {
        text: `<b>${figure.title}</b>`,
        xref: "container",
        x: 48 / slide.width,
        xanchor: "left",
        y: 0.925,
        font: { size: Math.max(12, Math.min(28, 1900 / lengthOf(figure.title))), color: palette("ink") },
        subtitle: { text: figure.caption, font: { size: 17, color: palette("muted") } },
      },
      showlegend: names.length > 0,
      legend: {
        ...foot,
        y: -axis / (slide.height - margin.t - margin.b),
        orientation: "h",
        traceorder: "normal",
        font: { size: 15, color: palette("ink") },
      },
      annotations: [
        ...layout.annotations,
        {
          ...foot,
          x: 1,
          xanchor: "right",
          y: 0,
          yshift: 40 - margin.b,
          text: figure.source,
          showarrow: false,
          font: { size: 13 },
        },
      ],
    },
  };
}
