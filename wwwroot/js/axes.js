// @ts-check
// The axes of a chart, with as many labels as fit.

/**
 * @typedef {import("./figure.js").Figure} Figure
 * @typedef {import("./figure.js").Palette} Palette
 * @typedef {import("./figure.js").Settings} Settings
 */

/** The width of an average letter of a date, and of a word, in ems. */
const dateLetterWidth = 0.62;
const wordLetterWidth = 0.56;

/** The least room between two labels of an axis, in ems. */
const labelGap = 1.5;

/** @param {string} text Encoded for Plotly. */
export const lengthOf = (text) => text.replace(/&\w+;/g, "&").length;

/**
 * As many of the ticks as fit, a round number apart, keeping the one that starts a year.
 * @param {number[]} ticks
 * @param {string[]} labels
 * @param {number} room The length of the axis, in ems.
 */
function thinned(ticks, labels, room) {
  const longest = Math.max(0, ...ticks.map((at) => labels[at].length));
  const least = (ticks.length * (longest * dateLetterWidth + labelGap)) / Math.max(room, 1);
  const every = [1, 2, 4, 6, 8, 12].find((step) => step >= least) ?? Math.ceil(least);
  const kept = Math.max(
    0,
    ticks.findIndex((at) => /^Jan |-Q1/.test(labels[at])),
  );
  return ticks.filter((_, i) => (i - kept) % every === 0);
}

/**
 * Settings that put each label level, on a few short lines; undefined where even that would not fit.
 * @param {string[]} labels
 * @param {number} room The length of the axis, in ems.
 * @param {number} mostLines
 */
function wrapped(labels, room, mostLines = 3) {
  const fewestLetters = 7;
  const letters = Math.floor(room / labels.length / wordLetterWidth);
  if (letters < fewestLetters) return undefined;
  const line = new RegExp(`\\S.{0,${letters - 1}}(?= |$)|\\S+`, "g");
  /** @param {string} text */
  function shortened(text) {
    if (lengthOf(text) <= letters + 1) return text;
    const characters = text.match(/&\w+;|./gu) ?? [];
    return `${characters.slice(0, letters - 1).join("")}…`;
  }

  const ticktext = labels.map((label) => {
    const lines = label.match(line) ?? [];
    const kept = lines.slice(0, mostLines).map(shortened);
    return kept.join("<br>") + (lines.length > mostLines ? "…" : "");
  });
  return { tickmode: "array", tickvals: labels, ticktext, tickangle: 0 };
}

/**
 * A bridge's axis, cut so that steps which are small beside its totals can be seen.
 * Undefined where it may start at zero.
 * @param {Settings} steps
 */
function cutAxis(steps) {
  const { y, measure } = /** @type {{y: number[], measure: string[]}} */ (steps);
  /** @type {number[]} */
  const levels = [];
  for (const [i, value] of y.entries()) {
    const start = measure[i] === "absolute" ? 0 : (levels.at(-1) ?? 0);
    levels.push(start + value);
  }
  const low = Math.min(...levels);
  const high = Math.max(...levels);
  const span = high - low;
  const isFlat = span <= 1e-7 * Math.abs(high);
  const showsFromZero = span > 0.4 * Math.min(Math.abs(low), Math.abs(high));
  if (isFlat || showsFromZero) return undefined;
  return low > 0 ? [low - 0.6 * span, high + 0.2 * span] : [low - 0.2 * span, high + 0.6 * span];
}

const plainAxis = { fixedrange: true, automargin: true, showgrid: false, zeroline: false };

/** @param {Figure} figure */
function categoriesOf(figure) {
  return { ...plainAxis, type: "category", categoryorder: "array", categoryarray: figure.categories };
}

/**
 * The room that each column of a heat map has beside the names of its rows, in ems.
 * @param {Figure} figure
 * @param {number} room The width of the whole, in ems.
 */
export function heatColumnRoom(figure, room) {
  const rowNames = /** @type {string[]} */ (figure.traces[0].y);
  return (room - wordLetterWidth * Math.max(...rowNames.map(lengthOf))) / figure.categories.length;
}

/**
 * @param {Figure} figure
 * @param {Palette} palette
 * @param {number} room The width of the whole, in ems.
 */
export function heatMapAxes(figure, palette, room) {
  // A level's name may break after a slash.
  const spaced = figure.categories.map((level) => level.replaceAll("/", "/ "));
  const labels = wrapped(spaced, heatColumnRoom(figure, room) * spaced.length, 4);
  const level = labels && { ...labels, tickvals: figure.categories };
  return {
    xaxis: { ...categoriesOf(figure), side: "top", ticks: "", ...level },
    yaxis: {
      ...plainAxis,
      type: "category",
      autorange: "reversed",
      ticks: "",
      ticklabelstandoff: 8,
      tickfont: { color: palette("ink") },
    },
  };
}

/**
 * @param {Figure} figure
 * @param {Palette} palette
 * @param {number} width
 * @param {number} size The size of the text.
 */
export function chartAxes(figure, palette, width, size) {
  const isBridge = figure.traces[0]?.type === "waterfall";
  const margins = 6;
  const room = width / size - margins;
  const ticks = figure.ticks && thinned(figure.ticks, figure.categories, room);
  const cut = isBridge && cutAxis(figure.traces[0]);
  return {
    xaxis: {
      ...categoriesOf(figure),
      range: [-0.5, figure.categories.length - 0.5],
      ...(ticks && { tickmode: "array", tickvals: ticks.map((at) => figure.categories[at]), tickangle: 0 }),
      ...(isBridge && wrapped(figure.categories, room)),
      ...(figure.axisName && { title: { text: figure.axisName, font: { size }, standoff: 8 } }),
      ticks: "outside",
      ticklen: 4,
      tickcolor: palette("edge"),
      showline: true,
      linecolor: palette("edge"),
      spikecolor: palette("edge"),
      spikethickness: -2,
      spikedash: "solid",
    },
    yaxis: {
      ...plainAxis,
      showgrid: true,
      gridcolor: palette("grid"),
      zeroline: true,
      zerolinecolor: palette("edge"),
      nticks: 7,
      ticklabelstandoff: 6,
      // Plotly spoils a fixed-point format that starts with a bracket, so a fill that does nothing goes first.
      tickformat: figure.percent ? "(,.6~%" : "0>(,.8~f",
      showticklabels: !figure.hideValues,
      rangemode: figure.fromZero ? "tozero" : "normal",
      ...(cut && {
        range: cut,
        title: { text: "Axis does not start at zero", font: { size: size - 1 }, standoff: 12 },
      }),
    },
  };
}
