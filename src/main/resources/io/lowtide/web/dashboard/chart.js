// Lines through time, in the market's time zone.
import {h} from './dom.js';
import * as f from './format.js';
import {empty} from './parts.js';
import {state} from './state.js';
import uPlot from './uplot.js';

const dark = matchMedia('(prefers-color-scheme: dark)');

/**
 * A line is {label, colour, values, kind?}, where kind is area, limit, dashed or marks. A null value breaks it.
 * A place is {x, title, hint?, tick?}. Where there are no ticks, x is a time in seconds.
 * A band is {kind, label, title, from, to}, and shades the chart between two x.
 */
export function plotted(name, places, lines, write, bands = []) {
  if (places.length < 2) return empty('The chart starts once the market has ticked for a few minutes.');
  const plot = {data: [places.map(place => place.x), ...lines.map(line => line.values)], places, lines, write, bands};
  const shades = new Map(bands.map(band => [band.kind, band.label]));
  return h('figure',
    h('day-chart', {key: name, plot, role: 'img', 'aria-label': name}),
    h('figcaption',
      lines.filter(line => line.label && line.values.some(value => value != null)).map(line =>
        h('span', h('i', {class: line.kind, style: `color:var(--${line.colour})`}), line.label)),
      [...shades].map(([kind, label]) => h('span', h('i.shade', {class: kind}), label))));
}

/** Readings a quarter of an hour apart. No line crosses one that is missing. */
export function chart(name, times, lines, write) {
  const seconds = times.map(time => Date.parse(time) / 1000);
  const quarter = at => Math.floor(seconds[at] / 900);
  const rows = seconds.flatMap((x, at) => at && quarter(at) - quarter(at - 1) > 1 ? [{x: x - 900}, {x, at}] : [{x, at}]);
  return plotted(name, rows.map(({x}) => ({x, title: f.clock(1000 * x)})),
    lines.map(line => ({...line, values: rows.map(({at}) => line.values[at] ?? null)})), write);
}

/** A value with none on either side has no line, and is drawn as a dot. */
const lonely = (chart, line) => {
  const values = chart.data[line];
  return [...values.keys()].filter(at => values[at] != null && values[at - 1] == null && values[at + 1] == null);
};

customElements.define('day-chart', class extends HTMLElement {
  #plot;
  #chart;
  #sizes = new ResizeObserver(() => this.#chart?.setSize(this.#size()));
  #repaint = () => this.#chart.redraw(false);

  set plot(plot) {
    this.#plot = plot;
    this.#chart?.setData(plot.data);
  }

  connectedCallback() {
    const tip = h('.tip');
    const bands = h('div');
    this.#chart = new uPlot(this.#options(tip, bands), this.#plot.data, this);
    this.#chart.over.append(bands, tip);
    this.#sizes.observe(this);
    dark.addEventListener('change', this.#repaint);
  }

  disconnectedCallback() {
    dark.removeEventListener('change', this.#repaint);
    this.#sizes.disconnect();
    this.#chart.destroy();
    this.#chart = null;
  }

  #size() {
    return {width: this.clientWidth, height: this.clientHeight};
  }

  #options(tip, bands) {
    const colour = (name, alpha = '') => () => getComputedStyle(this).getPropertyValue('--' + name).trim() + alpha;
    const axis = {stroke: colour('quiet'), font: '11px ' + getComputedStyle(this).fontFamily, ticks: {show: false}};
    const byClock = {incrs: [1, 2, 5, 10, 15, 30, 60, 120, 240, 360].map(minutes => 60 * minutes), values: (_, times) => times.map(time => f.clock(1000 * time))};
    const byTick = {splits: chart => this.#ticks(chart).map(place => place.x), values: chart => this.#ticks(chart).map(place => place.tick)};
    return {
      ...this.#size(),
      padding: [10, 22, 0, 0],
      legend: {show: false},
      cursor: {y: false, drag: {x: false}, points: {show: false}},
      tzDate: seconds => uPlot.tzDate(new Date(1000 * seconds), state.desk.timeZone),
      scales: {x: {time: !this.#plot.places[0].tick}, y: {range: (_, least, most) => [0, 1.08 * most || 1]}},
      axes: [
        {...axis, size: 28, space: 70, grid: {show: false}, ...this.#plot.places[0].tick ? byTick : byClock},
        {...axis, size: 64, space: 40, grid: {stroke: colour('rule'), width: 1}, values: (_, values) => values.map(value => f.mark(this.#plot.write(value)))},
      ],
      series: [{}, ...this.#plot.lines.map(({kind, colour: name}) => ({
        stroke: colour(name),
        width: kind === 'area' ? 2 : 1.5,
        fill: kind === 'area' ? colour(name, '1f') : undefined,
        dash: kind === 'limit' || kind === 'dashed' ? [6, 5] : undefined,
        ...kind === 'limit' && {paths: uPlot.paths.stepped({align: 1})},
        ...kind === 'marks' && {paths: () => null},
        points: kind === 'marks' ? {show: true, size: 9, width: 2, fill: colour('card')} : {show: false, filter: lonely, size: 4, fill: colour(name)},
      }))],
      hooks: {setCursor: [chart => this.#explain(tip, chart.cursor)], draw: [chart => this.#shade(bands, chart)]},
    };
  }

  /** As many as have room. */
  #ticks(chart) {
    const room = 64 * (chart.data[0].at(-1) - chart.data[0][0]) / Math.max(1, this.clientWidth - 86);
    return this.#plot.places.filter(place => place.tick)
      .reduce((kept, place) => place.x - (kept.at(-1)?.x ?? -Infinity) < room ? kept : [...kept, place], []);
  }

  #shade(bands, chart) {
    const at = x => Math.max(0, Math.min(chart.over.clientWidth, chart.valToPos(x, 'x')));
    bands.replaceChildren(...this.#plot.bands.map(({kind, title, from, to}) =>
      h('.shade', {class: kind, title, style: `left:${at(from)}px;width:${Math.max(2, at(to) - at(from))}px`})));
  }

  #explain(tip, {idx, left}) {
    const {places, lines, write} = this.#plot;
    tip.style.cssText = idx == null ? '' : 'display:block;' + (left > this.clientWidth / 2 ? 'left:8px' : 'right:8px');
    if (idx == null) return;
    tip.replaceChildren(h('b', places[idx].title), ...lines
      .filter(line => line.label && line.values[idx] != null)
      .map(line => h('div', line.kind === 'marks' ? places[idx].hint : `${line.label} ${write(line.values[idx])}`)));
  }
});
