// Figures by year, as stacked bars or as lines.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Bar, Head, Table } from "../parts/table";
import { router } from "../route";
import { number } from "../text/words";
import type { Subject, Worked } from "./bench";
import { Figure } from "./result";

export interface Series {
  name: string;
  colour: string;
  /** What each year's value opens. */
  figure?: Subject | Worked;
  /** By year. */
  values: Map<number, number | null | undefined>;
}

interface Props {
  label: string;
  unit: string;
  kind: "bars" | "lines";
  series: Series[];
  /** The one that is marked. */
  year: number;
  /** Those that are drawn faint. */
  partial?: number[];
}

const [height, top, bottom] = [236, 24, 26];

/** Round steps from zero that take in all the values. */
function ticksFor(values: number[]): number[] {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const rough = (most - least || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((each) => each * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  return Array.from({ length: Math.max(Math.ceil(most / step) - first, 1) + 1 }, (_, i) => (first + i) * step);
}

/** Amounts above zero pile up, and those below it pile down. */
function stack(series: Series[], year: number) {
  let [above, below] = [0, 0];
  return series.map(({ colour, values }) => {
    const value = values.get(year) ?? 0;
    return value < 0 ? { colour, high: below, low: (below += value) } : { colour, low: above, high: (above += value) };
  });
}

function useWidth() {
  const element = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(600);
  useLayoutEffect(() => {
    const measure = () => setWidth(element.current?.clientWidth ?? 0);
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    measure();
    return () => observer.disconnect();
  }, []);
  return [element, width] as const;
}

function Cell({ series: { values, figure }, year }: { series: Series; year: number }) {
  const value = values.get(year);
  return <td>{figure ? <Figure {...figure} year={year} value={value} /> : number(value)}</td>;
}

function Figures({ label, unit, series, years }: Pick<Props, "label" | "unit" | "series"> & { years: number[] }) {
  return (
    <details>
      <summary>The chart’s figures</summary>
      <Table label={label}>
        <Head names={["Year", ...series.map(({ name }) => `${name}\n${unit}`)]} />
        <tbody>
          {years.map((year) => (
            <tr>
              <th scope="row">{year}</th>
              {series.map((each) => (
                <Cell series={each} year={year} />
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
    </details>
  );
}

/** One year needs no axis of time. */
function Shares({ label, unit, series, year }: Props) {
  const among = series.map(({ values }) => values.get(year) ?? 0);
  return (
    <Table label={label}>
      <Head names={["Part", `${year}\n${unit}`]} />
      <tbody>
        {series.map((each) => (
          <tr style={{ "--bar": each.colour }}>
            <th scope="row">{each.name}</th>
            <Cell series={each} year={year} />
            <Bar to={each.values.get(year) ?? 0} among={among} />
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

export function Chart({ series: given, ...props }: Props) {
  const series = given.filter(({ values }) =>
    [...values.values()].some((value) => value || (props.kind === "lines" && value === 0)),
  );
  const years = [...new Set(series.flatMap(({ values }) => [...values.keys()]))].sort((a, b) => a - b);
  return years.length === 1 ? (
    <Shares {...props} series={series} year={years[0] ?? 0} />
  ) : (
    <Plot {...props} series={series} years={years} />
  );
}

function Plot({ label, unit, kind, series, years, year: chosen, partial = [] }: Props & { years: number[] }) {
  const [element, width] = useWidth();
  const [first = chosen, last = chosen] = [years[0], years.at(-1)];
  const ticks = ticksFor(
    kind === "bars"
      ? years.flatMap((year) => stack(series, year).flatMap(({ low, high }) => [low, high]))
      : series.flatMap(({ values }) => [...values.values()].map((value) => value ?? 0)),
  );
  const [least = 0, second = 1, most = 1] = [ticks[0], ticks[1], ticks.at(-1)];
  const tickText = (tick: number) =>
    number(tick, Math.min(Math.max(0, Math.ceil(-Math.log10(second - least) - 1e-9)), 12));
  const left = 12 + 7 * Math.max(...ticks.map((tick) => tickText(tick).length));
  const band = Math.max(width - left - 8, 0) / (last - first + 1);
  const x = (year: number) => left + (year - first + 0.5) * band;
  const y = (value: number) => top + ((most - value) / (most - least)) * (height - top - bottom);
  const every = [1, 2, 5, 10, 20].find((step) => step * band >= 40) ?? 50;
  const thickness = Math.min(0.76 * band, 72);
  const hint = (year: number) =>
    [year, ...series.map(({ name, values }) => `${name}: ${number(values.get(year)) || "no figure in"} ${unit}`)].join(
      "\n",
    );
  const path = ({ values }: Series) =>
    years.map((year) => {
      const value = values.get(year);
      return typeof value === "number"
        ? `${typeof values.get(year - 1) === "number" ? "L" : "M"}${x(year)} ${y(value)}`
        : "";
    });
  const faint = years.filter((year) => partial.includes(year));
  return (
    <figure ref={element}>
      <svg width="100%" height={height} role="img" aria-label={`${label}, in ${unit}. Its figures follow.`}>
        <text y="11">{unit}</text>
        {years.includes(chosen) && (
          <rect class="chosen" x={x(chosen) - band / 2} width={band} y={top - 4} height={height - top + 4} rx="4" />
        )}
        {ticks.map((tick) => (
          <g>
            <line class={tick === 0 ? "zero" : "grid"} x1={left} x2={width} y1={y(tick)} y2={y(tick)} />
            <text x={left - 8} y={y(tick) + 4} text-anchor="end">
              {tickText(tick)}
            </text>
          </g>
        ))}
        {kind === "lines" && series.map((each) => <path d={path(each).join("")} style={{ stroke: each.colour }} />)}
        {years.map((year) => (
          <g class={faint.includes(year) ? "year faint" : "year"} onClick={() => router.go({ year: String(year) })}>
            <title>{hint(year)}</title>
            <rect class="reach" x={x(year) - band / 2} width={band} height={height} />
            {kind === "bars"
              ? stack(series, year).map(({ colour, low, high }) => (
                  <rect
                    x={x(year) - thickness / 2}
                    width={thickness}
                    y={y(high)}
                    height={y(low) - y(high)}
                    style={{ fill: colour }}
                  />
                ))
              : series.map(
                  ({ colour, values }) =>
                    typeof values.get(year) === "number" && (
                      <circle
                        cx={x(year)}
                        cy={y(values.get(year) ?? 0)}
                        r={band < 12 ? 2 : 3.5}
                        style={{ fill: colour }}
                      />
                    ),
                )}
            {year % every === 0 && (
              <text x={Math.min(x(year), width - 17)} y={height - 8} text-anchor="middle">
                {year}
              </text>
            )}
          </g>
        ))}
      </svg>
      <ul class="legend">
        {series.map(({ name, colour }) => (
          <li>
            <i style={{ background: colour }} />
            {name}
          </li>
        ))}
        {faint.length > 0 && <li>Faint: not a complete year</li>}
      </ul>
      <Figures label={label} unit={unit} series={series} years={years} />
    </figure>
  );
}
